using Hicr.Engine.Frame.Cohorts;

namespace Hicr.Engine.Inference.Classical;

/// <summary>
/// Fine and Gray's risk sets. Whoever had a competing event at s stays in them at later times t, with the inverse
/// probability of censoring weight G(t−)/G(s−).
/// </summary>
internal sealed class SubdistributionSets : RiskSets
{
    // 1/G(s−) for each of the competing rows.
    private readonly double[] inverseUncensoredAtExit;

    public SubdistributionSets(Cohort cohort, int risk, Censoring censoring)
        : base(cohort, risk)
    {
        Censoring = censoring;
        var uncensored = censoring.UncensoredBefore;
        CompetingRows = cohort.RowsWhere(row => cohort.Outcome[row] != 0 && cohort.Outcome[row] != risk + 1);
        inverseUncensoredAtExit = Array.ConvertAll(CompetingRows, row => 1 / uncensored[censoring.ExitIndex[row]]);
        CensoringIndex = Array.ConvertAll(Times, censoring.IndexOf);
        UncensoredBefore = Array.ConvertAll(CensoringIndex, u => uncensored[u]);
    }

    public Censoring Censoring { get; }

    /// <summary>The rows that had an event of another risk.</summary>
    public int[] CompetingRows { get; }

    /// <summary>Each event time's place in <see cref="Censoring.Times"/>.</summary>
    public int[] CensoringIndex { get; }

    /// <summary>G(t−) at each event time.</summary>
    public double[] UncensoredBefore { get; }

    public override double[] SumOverRiskSets(double[] values)
    {
        // Each competing row's value/G(s−), at the first event time after its exit.
        var joining = new double[Times.Length + 1];
        for (var c = 0; c < CompetingRows.Length; c++)
        {
            var row = CompetingRows[c];
            joining[TimesUpToExit[row]] += values[row] * inverseUncensoredAtExit[c];
        }

        var sums = base.SumOverRiskSets(values);
        double joined = 0;
        for (var k = 0; k < sums.Length; k++)
        {
            joined += joining[k];
            sums[k] += UncensoredBefore[k] * joined;
        }
        return sums;
    }

    public override void SumOverFollowUp(double[] values, double[] sums)
    {
        // Σ value·G(t−) over the event times from each one on.
        var remaining = new double[Times.Length + 1];
        for (var k = Times.Length - 1; k >= 0; k--)
            remaining[k] = remaining[k + 1] + UncensoredBefore[k] * values[k];

        base.SumOverFollowUp(values, sums);
        for (var c = 0; c < CompetingRows.Length; c++)
        {
            var row = CompetingRows[c];
            sums[row] += remaining[TimesUpToExit[row]] * inverseUncensoredAtExit[c];
        }
    }
}
