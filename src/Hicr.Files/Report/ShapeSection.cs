using Hicr.Engine.Frame.Shapes;
using Hicr.Files.Figures;
using Hicr.Files.Output;
using static Hicr.Files.Report.Words;

namespace Hicr.Files.Report;

/// <summary>The winner's shape terms, each as hazard ratios.</summary>
internal static class ShapeSection
{
    public static Html? Write(ReportContent content)
    {
        if (content.Effects.Count == 0)
            return null;

        var html = new Html("shapes", "Effects that one hazard ratio cannot state");
        html.Paragraph(
            $"In the chosen model, {VerdictText.Needs(content.Best.Terms, content.Labels)}.",
            content.Best.Classes > 1 ? "All classes share these shapes, each on top of its own hazard ratio." : null,
            "Each ratio below holds the covariate's whole effect, with the other covariates at their medians.",
            "The intervals take the terms as given, and leave out the uncertainty in choosing them."
        );
        html.Figure(ShapeFigure.Draw(content.Effects, content.Labels));
        return html.Tables(content.Effects.Select(effect => ShapeTables.Build(effect, content.Labels)));
    }

    /// <summary>What the methods must say of the terms that were on offer.</summary>
    public static IEnumerable<string> Methods(ReportContent content)
    {
        var shapes = content.Result.Settings.Shapes;
        if (shapes == ShapeList.None || content.Data.Covariates.Count == 0)
            yield break;
        if (ShapeList.NamesTerms(shapes))
        {
            yield return $"Every risk had the shape terms {shapes}, with their sizes chosen by Ψ.";
            yield break;
        }

        yield return "For each contending number of classes, terms shared by all classes were chosen stepwise by Ψ, "
            + "with a penalty for the number on offer: restricted cubic splines, effects that change over up to six "
            + "periods of follow-up, and pairwise interactions.";
        var paired = TermOffer.PairedCovariates(content.Dataset.Cohort);
        if (paired.Length < content.Data.Covariates.Count)
        {
            yield return $"Interactions were offered only among the {paired.Length} covariates with the strongest "
                + $"effects ({List(paired.Select(j => content.Labels.Term(content.Data.Covariates[j].Name)))}).";
        }
    }
}
