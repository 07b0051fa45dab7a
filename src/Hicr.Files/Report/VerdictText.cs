using Hicr.Engine.Analyses.Results;
using Hicr.Engine.Analyses.Sweep;
using Hicr.Engine.Frame.BaseHazards;
using Hicr.Engine.Frame.Shapes;
using Hicr.Engine.Models.Catalog;
using Hicr.Files.Input.Doubts;
using static Hicr.Files.Report.Words;

namespace Hicr.Files.Report;

/// <summary>The verdict on classes in plain sentences, for the terminal and the report alike.</summary>
internal static class VerdictText
{
    // Beyond so many, terms are counted and not spelt out.
    private const int MostTermsSpelt = 4;

    /// <summary>The first sentence is the verdict, and the others say what it rests on.</summary>
    public static List<string> Sentences(AnalysisResult result, Labels labels)
    {
        if (result.Verdict is not { } verdict)
            return ["There is no verdict on hidden classes, since that takes models both with and without them."];

        var criterion = result.Settings.Criterion;
        var oneClass = BestOf(result, result.Contenders().Where(row => row.Classes == 1));
        var classes = BestOf(result, result.Contenders().Where(row => row.Classes > 1));
        var plainClasses = BestOf(result, result.Grid.Where(row => row.Classes > 1));
        var gap = $"by {Math.Abs(verdict.Lead):0.0} in {criterion.Label()}";
        List<string?> sentences = verdict.Classes switch
        {
            ClassEvidence.Supported =>
            [
                TableDoubts(result) is { } doubts
                    ? $"Hidden classes appear, but {Suspect(result)} could have caused them: see {doubts}."
                    : "Hidden classes are supported.",
                $"The cohort is better described by {Account(classes)} than by {Account(oneClass)}, {gap}.",
                PlainerExplanations(result),
                "That does not show them to be distinct groups: people who differ by degrees can look the same.",
            ],
            ClassEvidence.Unsettled =>
            [
                "The data do not settle whether there are hidden classes.",
                $"The cohort is described about as well by {Account(classes)} as by {Account(oneClass)}: "
                    + $"the fit with {Account(verdict.Lead > 0 ? classes : oneClass)} leads {gap}.",
                oneClass.Terms.Count > 0 ? $"Without classes, {Needs(oneClass.Terms, labels)}." : null,
            ],
            ClassEvidence.Explained =>
            [
                "What looks like hidden classes is explained by the shape of the effects.",
                $"Without allowing for it, {Account(plainClasses)} appear.",
                $"They go once {Needs(oneClass.Terms, labels)}.",
                $"The cohort is then better described by {Account(oneClass)}, {gap}.",
            ],
            _ =>
            [
                "There is no sign of hidden classes.",
                $"The cohort is better described by {Account(oneClass)} than by {Account(classes)}, {gap}.",
            ],
        };
        if (verdict.Classes != ClassEvidence.Supported && oneClass.Terms.Any(term => term.Kind == ShapeKind.Fade))
            sentences.Add("Hidden frailty too can make an effect fade, so people may still differ in unmeasured ways.");
        return [.. sentences.OfType<string>()];
    }

    /// <summary>Names the warnings that could have caused classes. Null if there are none.</summary>
    public static string? TableDoubts(AnalysisResult result)
    {
        string[] codes =
        [
            .. result.Warnings.Select(warning => warning.Code).Where(DoubtCodes.CouldCauseClasses).Distinct(),
        ];
        return codes.Length == 0 ? null : $"the {(codes.Length == 1 ? "warning" : "warnings")} {List(codes)}";
    }

    /// <summary>"two classes", "one class", or a model without classes.</summary>
    public static string Account(GridRow row) => Account(row.Model, row.Classes);

    public static string Account(string model, int classes)
    {
        if (!ModelCatalog.Find(model).HasClasses)
            return $"differences by degrees ({model})";
        return classes == 1 ? "one class" : $"{InWords(classes)} classes";
    }

    /// <summary>What terms allow, such as "the effect of age on risk 2 may fade or grow with time".</summary>
    public static string Needs(IReadOnlyList<NamedTerm> terms, Labels labels)
    {
        if (terms.Count <= MostTermsSpelt)
            return List(terms.Select(term => Allowance(term, labels)));
        var covariates = List(terms.SelectMany(term => term.Covariates).Distinct().Select(labels.Term));
        return $"the effects of {covariates} may take other shapes, with {terms.Count} terms";
    }

    private static string Suspect(AnalysisResult result)
    {
        var codes = result.Warnings.Select(warning => warning.Code).Where(DoubtCodes.CouldCauseClasses);
        var isOfTable = codes.Any(code => code is not (CoarseTimes.WarningCode or StratumKnots.WarningCode));
        return isOfTable ? "a mistake in the table" : "something else";
    }

    private static string Allowance(NamedTerm term, Labels labels)
    {
        var effect = $"the effect of {labels.Term(term.Covariates[0])} on {labels.Risk(term.Risk)}";
        return term.Kind switch
        {
            ShapeKind.Curve => $"{effect} may be curved",
            ShapeKind.Fade => $"{effect} may fade or grow with time",
            _ => $"{effect} may depend on {labels.Term(term.Covariates[1])}",
        };
    }

    private static string? PlainerExplanations(AnalysisResult result)
    {
        const string Danger = "an effect that is curved, fades with time or depends on another can pass for classes";
        if (result.Data.Covariates.Count == 0)
            return null;
        return result.Settings.Shapes switch
        {
            ShapeList.Auto => "That holds although effects were free to be curved, "
                + "fade with time or depend on each other.",
            ShapeList.None => $"But no shape terms were tried, and {Danger}.",
            _ => $"But only the shape terms that were named were tried, and {Danger}.",
        };
    }

    private static GridRow BestOf(AnalysisResult result, IEnumerable<GridRow> rows) =>
        rows.MinBy(row => row.Score(result.Settings.Criterion))!;
}
