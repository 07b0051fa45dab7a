using Hicr.Engine;
using Hicr.Engine.Analyses.Results;
using Hicr.Engine.Analyses.Sweep;
using Hicr.Engine.Frame.Shapes;
using Hicr.Engine.Models.Catalog;
using Hicr.Files.Figures;
using Hicr.Files.Output;

namespace Hicr.Files.Report;

/// <summary>Every model tried, and how the winner compares.</summary>
internal static class GridSection
{
    private const int ModelsShown = 10;

    public static Html Write(ReportContent content)
    {
        var result = content.Result;
        var criterion = result.Settings.Criterion;
        var ranked = result
            .Grid.Concat(result.Shaped)
            .OrderByDescending(result.Best.IsSameFit)
            .ThenBy(row => row.Score(criterion))
            .Select(Cells)
            .ToList();

        var html = new Html("grid", "Choice of model");
        html.Paragraph(
            "L is the number of classes, and K sets how flexible the base hazards are.",
            "Ψ weighs a model's fit against its number of parameters.",
            ShapeList.NamesTerms(result.Settings.Shapes)
                ? $"Of the models with the named terms, the one with the lowest {criterion.Label()} was chosen."
                : $"The model with the lowest {criterion.Label()} was chosen."
        );
        html.Figure(GridFigure.Draw(result));
        var which = ranked.Count > ModelsShown ? $"The ten best of the {ranked.Count} models" : "Every model";
        var caption =
            $"{which} tried, the chosen one first. Entropy is 1 if everybody's class is certain. "
            + "The last column counts the random starts that reached the cell's best fit.";
        if (result.Grid.Concat(result.Shaped).Any(row => row.SearchedLightly))
            caption += " A cell marked light was far behind, and a fuller search might lower its Ψ.";
        html.Table(Table(caption, ranked.Take(ModelsShown)) with { BoldRow = 0 });
        if (ranked.Count > ModelsShown)
        {
            var others = Words.Count(ranked.Count - ModelsShown, "other model", "other models");
            html.Folded(Table($"The {others}", ranked.Skip(ModelsShown)));
        }

        if (result.Shaped.Count > 0)
            html.Table(ShapeTables.BestWithTerms(result, content.Labels));
        return html;
    }

    private static CaptionedTable Table(string caption, IEnumerable<string[]> rows)
    {
        string[] header = ["model", "baseline", "L", "K", "Ψ", "AIC", "BIC", "entropy", "class sizes (%)", "starts"];
        return new CaptionedTable(caption, header, [.. rows]) { LabelColumns = 2 };
    }

    private static string[] Cells(GridRow row)
    {
        var hasClasses = ModelCatalog.Find(row.Model).HasClasses;
        var terms = row.Terms.Count > 0 ? $" + {Words.Count(row.Terms.Count, "term", "terms")}" : "";
        var bound = row.IsBound ? " (upper bound)" : "";
        var unconverged = row.Converged ? "" : " (not converged)";
        return
        [
            row.Model + terms + bound + unconverged,
            Names.Spell(row.Baseline),
            hasClasses ? $"{row.Classes}" : "–",
            $"{row.Knots}",
            $"{row.Psi:0.00}",
            $"{row.Aic:0.0}",
            $"{row.Bic:0.0}",
            row.Classes > 1 ? $"{row.Entropy:0.00}" : "–",
            hasClasses ? string.Join(" / ", row.Weights.Select(WholePercent)) : "–",
            $"{row.RestartsAtBest} of {row.Restarts}{(row.SearchedLightly ? " (light)" : "")}",
        ];
    }

    private static string WholePercent(double share) => share < 0.005 ? "<1" : $"{100 * share:0}";
}
