using Hicr.Engine;
using Hicr.Engine.Analyses.Results;
using Hicr.Engine.Frame.Cohorts;
using Hicr.Engine.Inference.Curves;
using Hicr.Engine.Inference.ErrorBars;
using Hicr.Files.Figures;
using static Hicr.Files.Report.Words;

namespace Hicr.Files.Report;

/// <summary>One account of the cohort, and everybody's decontaminated survival under it, as [risk][time].</summary>
internal sealed record Account(string Name, int Classes, Estimate[][] Survival);

/// <summary>The decontaminated curves with and without classes, where the data do not settle between the two.</summary>
/// <param name="Data">The cohort.</param>
/// <param name="Times">The curves' times.</param>
/// <param name="Chosen">The winner's account.</param>
/// <param name="Rival">The other, or null if the verdict is settled.</param>
/// <param name="QuotedIndex">The place among the times of the one at which numbers are quoted.</param>
internal sealed record BothAccounts(DataSummary Data, double[] Times, Account Chosen, Account? Rival, int QuotedIndex)
{
    private const int PrimaryRisk = 0;

    public Account[] All => Rival is null ? [Chosen] : [Chosen, Rival];

    public static BothAccounts Compute(Analysis analysis, Cohort cohort, ObservedGroup everybody, Cores cores)
    {
        var result = analysis.Result;
        var times = everybody.Fitted.Times;
        var chosen = new Account(VerdictText.Account(result.Best), result.Best.Classes, Survival(everybody.Fitted));
        Account? rival = null;
        if (analysis.Rival is var (cell, fitted))
        {
            var curves = GroupCurves.Compute(fitted, cohort, [Population.Everybody], times, cores)[0];
            rival = new Account(VerdictText.Account(cell.Model, cell.Classes), cell.Classes, Survival(curves));
        }

        return new BothAccounts(result.Data, times, chosen, rival, QuotedTime.FindIndex(everybody));

        Estimate[][] Survival(CurveSet curves) => [.. cohort.Risks.Select((_, risk) => SurvivalFrom(curves, risk))];
    }

    /// <summary>
    /// The headline number under each account, or null if there is only one or strata leave no number.
    /// </summary>
    public string? Sentence(Labels labels)
    {
        if (Rival is null || Data.Strata?.AreFollowedUpTo(Times[QuotedIndex], Data) == false)
            return null;
        var risks = All.Select(account =>
            $"{Percent(account.Survival[PrimaryRisk][QuotedIndex].Complement())} with {account.Name}"
        );
        var chance = Data.Risks.Count > 1 ? "With the other risks removed, the chance" : "The chance";
        return $"{chance} of {labels.Primary} by {labels.When(Times[QuotedIndex])} is {List(risks)}.";
    }

    /// <summary>A panel for each risk.</summary>
    public Figure Draw(Labels labels, TimeAxis axis)
    {
        List<Panel> panels = [];
        foreach (var (risk, name) in Data.Risks.Index())
        {
            var scale = Scale.Linear("decontaminated survival", 0, 1.02);
            var panel = axis.Panel(labels.RiskTitle(name), scale, axis.Everybody);
            foreach (var (number, account) in All.Index())
            {
                var points = axis.Cut(Times.Zip(account.Survival[risk]), axis.Everybody);
                panel.Banded(Pen.Numbered(number, account.Name), points);
            }

            panels.Add(panel);
        }

        const string Caption =
            "Everybody's decontaminated survival under both accounts, with 95% bands. The data cannot choose between "
            + $"them, so report both. {TimeAxis.Note} accounts.csv has the numbers.";
        return new Figure("accounts", Caption, panels);
    }

    private static Estimate[] SurvivalFrom(CurveSet curves, int risk) =>
        [.. curves.Times.Select((_, time) => curves.At(CurveKind.DecontaminatedSurvival, risk, time))];
}
