using System.Globalization;
using Hicr.Engine;
using Hicr.Engine.Analyses.Results;
using Hicr.Engine.Inference.ErrorBars;
using Hicr.Files.Report;

namespace Hicr.Files.Output;

/// <summary>accounts.csv. It is read back too, since result.json holds no model but the winner.</summary>
internal static class AccountsTable
{
    public const string FileName = "accounts.csv";

    private const int EstimateColumns = 3;

    /// <summary>Another version or processor may give the winner's curves other last digits.</summary>
    private const double Tolerance = 1e-4;

    public static void Write(Stream stream, BothAccounts accounts)
    {
        using var csv = new CsvWriter(stream);
        csv.Header("classes", "best", "risk", "time", "decontaminated_survival", "low", "high");
        foreach (var account in accounts.All)
        {
            foreach (var (risk, name) in accounts.Data.Risks.Index())
            {
                foreach (var (time, (value, low, high)) in accounts.Times.Zip(account.Survival[risk]))
                {
                    csv.Number(account.Classes).Logical(account == accounts.Chosen).Text(name).Number(time);
                    csv.Number(value).Number(low).Number(high).EndRow();
                }
            }
        }
    }

    /// <summary>Adds the rival account from the fit's folder, if the verdict is unsettled.</summary>
    public static BothAccounts WithRival(BothAccounts accounts, AnalysisResult result, string folder)
    {
        if (result.Verdict?.Classes != ClassEvidence.Unsettled)
            return accounts;

        var path = Path.Combine(folder, FileName);
        Estimate[] stored = File.Exists(path) ? [.. File.ReadLines(path).Skip(1).Select(ReadEstimate)] : [];
        Estimate[] ofWinner = [.. accounts.Chosen.Survival.SelectMany(ofRisk => ofRisk)];
        var isOfThisFit =
            stored.Length == 2 * ofWinner.Length
            && ofWinner.Zip(stored).All(pair => Math.Abs(pair.First.Value - pair.Second.Value) < Tolerance);
        if (!isOfThisFit)
        {
            throw new InputException(
                $"The verdict is unsettled, so the report needs the other account from '{path}', "
                    + "which is missing or has been changed. Run the same hicr fit again to restore it."
            );
        }

        var rival = result
            .Contenders()
            .Where(row => row.Classes == 1 != (result.Best.Classes == 1))
            .MinBy(row => row.Score(result.Settings.Criterion))!;
        Estimate[][] survival = [.. stored.Skip(ofWinner.Length).Chunk(accounts.Times.Length)];
        return accounts with { Rival = new Account(VerdictText.Account(rival), rival.Classes, survival) };
    }

    /// <summary>The last cells of a line, which are numbers and so hold no comma.</summary>
    private static Estimate ReadEstimate(string line) =>
        line.Split(',').TakeLast(EstimateColumns).Select(ReadNumber).ToArray() is [var value, var low, var high]
            ? new Estimate(value, low, high)
            : new Estimate(double.NaN, double.NaN, double.NaN);

    private static double ReadNumber(string cell) =>
        double.TryParse(cell, CultureInfo.InvariantCulture, out var number) ? number : double.NaN;
}
