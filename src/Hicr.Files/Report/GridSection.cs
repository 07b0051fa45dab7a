using Hicr.Engine;
using Hicr.Engine.Analyses.Sweep;
using Hicr.Files.Figures;

namespace Hicr.Files.Report;

/// <summary>Every model tried, and how the winner compares.</summary>
internal static class GridSection
{
    public static Html Write(ReportContent content)
    {
        var (result, criterion) = (content.Result, content.Result.Settings.Criterion);
        var rows = result.Grid.OrderBy(row => row.ToCell() != result.Best.ToCell()).ThenBy(row => row.Score(criterion));
        return new Html("grid", "Choice of model")
            .Paragraph(
                "L is the number of classes, and K sets how flexible the base hazards are. Ψ weighs a model's fit against its number of parameters.",
                $"The model with the lowest {criterion.Label()} was chosen."
            )
            .Figure(GridFigure.Draw(result))
            .Table(
                "Every model tried, the chosen one first. Entropy is 1 if everybody's class is certain. "
                    + "The last column counts the random starts that reached the cell's best fit.",
                ["model", "baseline", "L", "K", "Ψ", "AIC", "BIC", "entropy", "class sizes (%)", "starts"],
                rows.Select(row =>
                    (string[])
                        [
                            row.Model
                                + (row.IsBound ? " (upper bound)" : "")
                                + (row.Converged ? "" : " (not converged)"),
                            Names.Spell(row.Baseline),
                            $"{row.Classes}",
                            $"{row.Knots}",
                            $"{row.Psi:0.00}",
                            $"{row.Aic:0.0}",
                            $"{row.Bic:0.0}",
                            row.Classes > 1 ? $"{row.Entropy:0.00}" : "–",
                            string.Join(
                                " / ",
                                row.Weights.Select(weight => weight < 0.005 ? "<1" : $"{100 * weight:0}")
                            ),
                            $"{row.RestartsAtBest} of {row.Restarts}",
                        ]
                ),
                labels: 2,
                chosen: 0
            );
    }
}
