using Hicr.Engine;
using Hicr.Engine.Analyses.Results;
using Hicr.Engine.Analyses.Sweep;
using Hicr.Engine.Frame.Shapes;
using Hicr.Files.Report;
using static Hicr.Files.Report.Words;

namespace Hicr.Files.Output;

/// <summary>
/// What shape terms mean, as hazard ratios in raw units: for the terminal, the report and shapes.csv.
/// </summary>
internal static class ShapeTables
{
    public const string FileName = "shapes.csv";

    /// <summary>A row for each value or period, and a column for each class and each value of a partner.</summary>
    public static CaptionedTable Build(ShapeEffect effect, Labels labels)
    {
        var landmarks = effect.Lines[0].Landmarks;
        List<string[]> rows = [];
        foreach (var (i, landmark) in landmarks.Index())
        {
            var label = landmark is { From: { } from, To: { } to }
                ? $"{Number(from)} to {Number(to)}"
                : Number(landmark.Value);
            rows.Add([label, .. effect.Lines.Select(line => Format(line.Landmarks[i]))]);
        }

        var axis = effect.Term.Kind == ShapeKind.Fade ? labels.TimeTitle : labels.Term(effect.Covariate);
        var columns = effect.Lines.Select(line => NameOf(effect, line, labels) ?? "hazard ratio");
        return new CaptionedTable(
            $"{labels.RiskTitle(effect.Term.Risk)}: hazard ratio for {Contrast(effect, labels)}.",
            [axis, .. columns],
            rows
        );
    }

    /// <summary>What is compared, such as "age against 70".</summary>
    public static string Contrast(ShapeEffect effect, Labels labels)
    {
        var (value, reference, _, _, _) = effect.Lines[0].Points[0];
        var covariate = labels.Term(effect.Covariate);
        if (effect.IsPerUnit)
            return $"one unit of {covariate}";
        var compared = effect.Term.Kind == ShapeKind.Fade ? $"{covariate} {Number(value)}" : covariate;
        var byPartner = effect.Partner is null ? "" : $", by {labels.Term(effect.Partner)}";
        return $"{compared} against {Number(reference)}{byPartner}";
    }

    /// <summary>Such as "class 2, sex = 1". Null for an effect's only line.</summary>
    public static string? NameOf(ShapeEffect effect, ShapeLine line, Labels labels)
    {
        List<string> parts = [];
        if (effect.Lines[^1].Class > 1)
            parts.Add($"class {line.Class}");
        if (line.PartnerValue is { } value)
            parts.Add($"{labels.Term(effect.Partner!)} = {Number(value)}");
        return parts.Count == 0 ? null : string.Join(", ", parts);
    }

    /// <summary>
    /// For each model and number of classes that got terms: its best fit with them, and which they are.
    /// </summary>
    public static CaptionedTable BestWithTerms(AnalysisResult result, Labels labels)
    {
        var criterion = result.Settings.Criterion;
        List<string[]> rows = [];
        foreach (var peers in result.Shaped.GroupBy(row => (row.Model, row.Classes)))
        {
            var best = peers.FirstOrDefault(result.Best.IsSameFit) ?? peers.MinBy(row => row.Score(criterion))!;
            var winner = best.IsSameFit(result.Best) ? "* " : "";
            var fit = $"{best.Model}, L = {best.Classes}, {Names.Spell(best.Baseline)}, K = {best.Knots}";
            foreach (var (line, term) in best.Terms.Index())
            {
                string[] ofFit = line == 0 ? [fit, $"{winner}{best.Score(criterion):0.00}"] : ["", ""];
                var labelled = term with { Covariates = [.. term.Covariates.Select(labels.Term)] };
                rows.Add([.. ofFit, labels.BareRisk(term.Risk), $"{labelled}", $"{term.Size}"]);
            }
        }

        return new CaptionedTable(
            "The best fits with shape terms. A term's size is its number of coefficients, and * marks the winner.",
            ["fit", criterion.Label(), "risk", "term", "size"],
            rows
        )
        {
            LabelColumns = 4,
        };
    }

    /// <summary>A model's terms in a line of text, each after its risk and before its size: "2: fade(age) 1".</summary>
    public static string Summary(IEnumerable<NamedTerm> terms) =>
        string.Join("; ", terms.Select(term => $"{term.Risk}: {term} {term.Size}"));

    public static void WriteCsv(Stream stream, IEnumerable<ShapeEffect> effects)
    {
        using var csv = new CsvWriter(stream);
        csv.Header(
            "risk",
            "kind",
            "covariate",
            "class",
            "partner",
            "partner_value",
            "value",
            "reference",
            "from",
            "to",
            "hazard_ratio",
            "low",
            "high"
        );
        foreach (var effect in effects)
        {
            foreach (var line in effect.Lines)
            {
                foreach (var (value, reference, from, to, ratio) in line.Points)
                {
                    csv.Text(effect.Term.Risk).Text(Names.Spell(effect.Term.Kind)).Text(effect.Covariate);
                    csv.Number(line.Class).Text(effect.Partner).Number(line.PartnerValue);
                    csv.Number(value).Number(reference).Number(from).Number(to);
                    csv.Number(ratio.Value).Number(ratio.Low).Number(ratio.High).EndRow();
                }
            }
        }
    }

    private static string Format(ShapePoint point) =>
        point.Value == point.Reference
            ? RatioText.Reference
            : RatioText.Format(InRange(point.Ratio.Value), InRange(point.Ratio.Low), InRange(point.Ratio.High));

    private static double? InRange(double ratio) => Coefficient.Ratio(Math.Log(ratio));
}
