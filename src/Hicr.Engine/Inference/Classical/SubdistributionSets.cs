using Hicr.Engine.Frame.Cohorts;
using Hicr.Engine.Numerics.Ordering;

namespace Hicr.Engine.Inference.Classical;

/// <summary>The Kaplan–Meier estimate G of staying uncensored, at the cohort's distinct times.</summary>
internal sealed class Censoring
{
    public Censoring(Cohort cohort)
    {
        Times = Sorted.Distinct([.. cohort.Time]);
        Place = Array.ConvertAll(cohort.Time, time => Sorted.CountUpTo(Times, time) - 1);
        (AtRisk, Censored, Before) = (new double[Times.Length], new double[Times.Length], new double[Times.Length]);
        for (var row = 0; row < cohort.Rows; row++)
        {
            AtRisk[Place[row]]++;
            Censored[Place[row]] += cohort.Outcome[row] == 0 ? 1 : 0;
        }

        for (var u = Times.Length - 2; u >= 0; u--)
            AtRisk[u] += AtRisk[u + 1];
        for (var u = 0; u < Times.Length; u++)
            Before[u] = u == 0 ? 1 : Before[u - 1] * (1 - Censored[u - 1] / AtRisk[u - 1]);
    }

    public double[] Times { get; }

    /// <summary>Each row's place in <see cref="Times"/>.</summary>
    public int[] Place { get; }

    public double[] AtRisk { get; }

    public double[] Censored { get; }

    /// <summary>G just before each time.</summary>
    public double[] Before { get; }
}

/// <summary>Fine and Gray's risk sets: whoever had a competing event at s stays on at t with the weight G(t−)/G(s−).</summary>
internal sealed class SubdistributionSets : RiskSets
{
    private readonly double[] inverseAtExit;

    public SubdistributionSets(Cohort cohort, int risk, Censoring censoring)
        : base(cohort, risk)
    {
        CompetingRows =
        [
            .. Enumerable
                .Range(0, cohort.Rows)
                .Where(row => cohort.Outcome[row] != 0 && cohort.Outcome[row] != risk + 1),
        ];
        inverseAtExit = Array.ConvertAll(CompetingRows, row => 1 / censoring.Before[censoring.Place[row]]);
        Places = Array.ConvertAll(Times, time => Sorted.CountUpTo(censoring.Times, time) - 1);
        Uncensored = Array.ConvertAll(Places, place => censoring.Before[place]);
    }

    public int[] CompetingRows { get; }

    /// <summary>Each event time's place among the cohort's distinct times.</summary>
    public int[] Places { get; }

    /// <summary>G just before each event time.</summary>
    public double[] Uncensored { get; }

    public override double[] OverRiskSet(double[] values)
    {
        double[] sums = base.OverRiskSet(values),
            joining = new double[Times.Length + 1];
        for (var c = 0; c < CompetingRows.Length; c++)
            joining[Last[CompetingRows[c]]] += values[CompetingRows[c]] * inverseAtExit[c];
        double stayed = 0;
        for (var k = 0; k < sums.Length; k++)
            sums[k] += Uncensored[k] * (stayed += joining[k]);
        return sums;
    }

    public override void OverFollowUp(double[] values, double[] sums)
    {
        base.OverFollowUp(values, sums);
        var later = new double[Times.Length + 1];
        for (var k = Times.Length - 1; k >= 0; k--)
            later[k] = later[k + 1] + Uncensored[k] * values[k];
        for (var c = 0; c < CompetingRows.Length; c++)
            sums[CompetingRows[c]] += later[Last[CompetingRows[c]]] * inverseAtExit[c];
    }
}
