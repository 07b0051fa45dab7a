using Hicr.Engine.Analyses.Results;
using Hicr.Engine.Analyses.Sweep;
using Hicr.Engine.Models.Catalog;
using static Hicr.Files.Report.Words;

namespace Hicr.Files.Report;

/// <summary>What was found, in plain sentences, and the reasons to doubt it.</summary>
internal static class FindingsSection
{
    // This follows from the failures measured in docs/validation.md.

    private const string DependenceMayBeMissed =
        "Risks can be tied in ways that leave little or no trace in the data, such as a frailty that varies by "
        + "degrees. The decontaminated curves then keep most of Kaplan–Meier's bias, so a small gap does not show "
        + "that there is none.";

    public static Html Write(ReportContent content)
    {
        var html = new Html("findings", "What was found");
        var verdict = VerdictText.Sentences(content.Result, content.Labels);
        html.Headline(verdict[0]);
        html.Paragraph([.. verdict[1..], content.Accounts.Sentence(content.Labels)]);
        if (content.Accounts.Rival is not null)
            html.Figure(content.Accounts.Draw(content.Labels, content.TimeAxis));
        html.Paragraph(ChosenModel(content), LeadOverRunnerUp(content));
        if (content.Result.Heap is { } heap)
            html.Paragraph(
                heap.Describe(content.Data, content.Labels.When(heap.Time)),
                "The model gives each risk a jump there, so they make no class."
            );
        AddDistortion(html, content);
        if (content.Data.CensoringAsRisk)
        {
            var test = CensoringRisk.Verdict(content.Best.CensoringTest);
            html.Paragraph("As a sanity test, censoring was modelled as one more risk.", test);
        }

        AddWarnings(html, content.Result.Warnings);
        AddAssumptions(html, content);
        return html;
    }

    private static string ChosenModel(ReportContent content)
    {
        var people = content.Data.PeopleUsed;
        var best = content.Best;
        if (!content.HasClasses)
        {
            return $"The {people} people are best described by the {best.Model} model, "
                + "in which they differ by degrees.";
        }

        if (best.Classes == 1)
            return $"The chosen model puts all {people} people in one class.";

        var shares = List(best.Weights.Select(weight => Percent(weight)));
        return $"The chosen model divides the {people} people into {best.Classes} hidden classes, "
            + $"which hold {shares} of them.";
    }

    private static string? LeadOverRunnerUp(ReportContent content)
    {
        var criterion = content.Result.Settings.Criterion;
        if (RunnerUp.Find(content.Result.Contenders(), content.Best, criterion) is not { } runnerUp)
            return content.HasClasses ? "No other number of classes was tried." : null;

        var tried = runnerUp.BothHaveClasses ? "numbers" : "kinds of model";
        var verdict = runnerUp.Decisiveness switch
        {
            Decisiveness.Unsettled => $"The data do not settle {runnerUp.Question}",
            _ when VerdictText.TableDoubts(content.Result) is { } doubts =>
                $"This one leads among the {tried} tried, but that counts for little beside {doubts}",
            Decisiveness.Moderate => $"Among the {tried} tried, the evidence for this one is moderate",
            _ => $"Among the {tried} tried, the evidence for this one is strong",
        };

        var rival = runnerUp.Rival;
        var kind = ModelCatalog.Find(rival.Model).HasClasses
            ? $"with {Count(rival.Classes, "class", "classes")}"
            : $"without classes ({rival.Model})";
        var caveat = rival.IsBound ? " That model was fitted by a bound, so it may in truth be closer, or ahead." : "";
        return $"{verdict}: the best model {kind} is {runnerUp.Gap:0.0} behind in {criterion.Label()}.{caveat}";
    }

    private static void AddDistortion(Html html, ReportContent content)
    {
        if (content.Unquotable is { } reason)
        {
            html.Paragraph(reason);
            return;
        }

        var overall = new Distortion(content.Data, content.Curves.Everybody, content.Labels);
        if (content.Data.Risks.Count == 1)
        {
            html.Paragraph(
                "There is only one risk, so nothing competes with it,",
                "and the decontaminated curves are the crude ones.",
                overall.CompareRisks(),
                DesignText.Curves(content.Data)
            );
            return;
        }

        html.Paragraph(overall.Verdict(), overall.CompareRisks(), DesignText.Curves(content.Data));
        html.Paragraph(MostDistortedGroup(content, overall));
        if (content.HasClasses && content.Best.Classes == 1 && content.Data.Covariates.Count > 0)
        {
            html.Paragraph(
                "With one class, any gap comes from the measured covariates:",
                "they bear on several risks, and Kaplan–Meier ignores them."
            );
        }
    }

    /// <summary>Null unless some group's gap is both worth a mention and wider than the whole cohort's.</summary>
    private static string? MostDistortedGroup(ReportContent content, Distortion overall)
    {
        string? sentences = null;
        var widestGap = Math.Max(Distortion.NegligibleGap, Math.Abs(overall.Gap.Value));
        foreach (var (name, group) in content.NamedGroups())
        {
            var distortion = new Distortion(content.Data, group, content.Labels);
            var gap = Math.Abs(distortion.Gap.Value);
            if (gap > widestGap)
            {
                widestGap = gap;
                sentences = $"Of the groups shown below, the gap is widest in “{name}”. {distortion.Verdict()}";
            }
        }

        return sentences;
    }

    private static void AddWarnings(Html html, IReadOnlyList<Warning> warnings)
    {
        if (warnings.Count == 0)
            return;
        html.Heading("Warnings");
        html.Warnings(warnings.Select(warning => $"{warning.Message} ({warning.Code})"));
    }

    private static void AddAssumptions(Html html, ReportContent content)
    {
        var independence = content.HasClasses
            ? "risks are independent within a class, given the covariates."
            : "risks are independent given a person's own hazards.";
        html.Heading("What this rests on");
        html.Paragraph(
            $"Decontaminated curves rest on an assumption that the data cannot test: {independence}",
            "Intervals take the chosen model as right, and leave out the uncertainty in choosing it."
        );
        html.Paragraph(
            content.Data.Risks.Count > 1 ? DependenceMayBeMissed : null,
            content.Unquotable is null ? SensitivitySection.Headline(content) : null
        );
    }
}
