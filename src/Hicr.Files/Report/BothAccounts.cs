using Hicr.Engine;
using Hicr.Engine.Analyses.Results;
using Hicr.Engine.Frame.Cohorts;
using Hicr.Engine.Inference.Curves;
using Hicr.Engine.Inference.ErrorBars;
using Hicr.Files.Figures;
using Hicr.Files.Output;
using static Hicr.Files.Report.Words;

namespace Hicr.Files.Report;

/// <summary>One account of the cohort, and the curves of everybody that follow from it.</summary>
internal sealed record Account(string Name, int Classes, CurveSet Curves);

/// <summary>The decontaminated curves with and without classes, where the data do not settle between the two.</summary>
/// <param name="Data">The cohort.</param>
/// <param name="Chosen">The winner's account.</param>
/// <param name="Rival">The other, or null if the verdict is settled.</param>
/// <param name="QuotedIndex">The place among the curves' times of the one at which numbers are quoted.</param>
internal sealed record BothAccounts(DataSummary Data, Account Chosen, Account? Rival, int QuotedIndex)
{
    public const string FileName = "accounts.csv";

    private const int PrimaryRisk = 0;

    private Account[] All => Rival is null ? [Chosen] : [Chosen, Rival];

    public static BothAccounts Compute(Analysis analysis, Cohort cohort, ObservedGroup everybody, Cores cores)
    {
        var result = analysis.Result;
        var chosen = new Account(VerdictText.Account(result.Best), result.Best.Classes, everybody.Fitted);
        Account? rival = null;
        if (analysis.Rival is var (cell, fitted))
        {
            var curves = GroupCurves.Compute(fitted, cohort, [Population.Everybody], everybody.Fitted.Times, cores)[0];
            rival = new Account(VerdictText.Account(cell.Model, cell.Classes), cell.Classes, curves);
        }

        return new BothAccounts(result.Data, chosen, rival, QuotedTime.FindIndex(everybody));
    }

    /// <summary>
    /// The headline number under each account, or null if there is only one or strata leave no number.
    /// </summary>
    public string? Sentence()
    {
        if (Rival is null || Data.Strata?.AreFollowedUpTo(Chosen.Curves.Times[QuotedIndex], Data) == false)
            return null;
        var when = $"{Data.TimeColumn} = {Number(Chosen.Curves.Times[QuotedIndex])}";
        var risks = All.Select(account =>
            $"{Percent(Survival(account, QuotedIndex).Complement())} with {account.Name}"
        );
        var chance = Data.Risks.Count > 1 ? "With the other risks removed, the chance" : "The chance";
        return $"{chance} of risk {Named(Data.Risks[PrimaryRisk])} by {when} is {List(risks)}.";
    }

    /// <summary>A panel for each risk.</summary>
    public Figure Draw()
    {
        List<Panel> panels = [];
        foreach (var (risk, name) in Data.Risks.Index())
        {
            var panel = new Panel(
                $"Risk {Named(name)}",
                Scale.Time(Data),
                Scale.Linear("decontaminated survival", 0, 1.02)
            );
            foreach (var (number, account) in All.Index())
            {
                var points = account.Curves.Times.Select((time, t) => (time, Survival(account, t, risk)));
                panel.Banded(Pen.Numbered(number, account.Name), [.. points]);
            }

            panels.Add(panel);
        }

        const string Caption =
            "Everybody's decontaminated survival under both accounts, with 95% bands. The data cannot choose between "
            + "them, so report both. accounts.csv has the numbers.";
        return new Figure("accounts", Caption, panels);
    }

    public void WriteCsv(Stream stream)
    {
        using var csv = new CsvWriter(stream);
        csv.Header("classes", "best", "risk", "time", "decontaminated_survival", "low", "high");
        foreach (var account in All)
        {
            foreach (var (risk, name) in Data.Risks.Index())
            {
                foreach (var (t, time) in account.Curves.Times.Index())
                {
                    var (value, low, high) = Survival(account, t, risk);
                    csv.Number(account.Classes).Logical(account == Chosen).Text(name).Number(time);
                    csv.Number(value).Number(low).Number(high).EndRow();
                }
            }
        }
    }

    private static Estimate Survival(Account account, int time, int risk = PrimaryRisk) =>
        account.Curves.At(CurveKind.DecontaminatedSurvival, risk, time);
}
