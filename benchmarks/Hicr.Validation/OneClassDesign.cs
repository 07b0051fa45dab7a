using Hicr.Engine;
using Hicr.Engine.Frame.Cohorts;
using Hicr.Engine.Numerics.Ordering;
using MathNet.Numerics.Distributions;

namespace Hicr.Validation;

/// <summary>
/// A cohort without classes, in which the covariates x may act in any way. There are two risks, with base rates of
/// 0.05 and 0.08. Follow-up ends at a uniform time from 10 to 30.
/// </summary>
/// <param name="Name">What is amiss, in the words of the table.</param>
/// <param name="Primary">The log of the factor on the primary risk's rate, for covariates x at time t.</param>
internal sealed record OneClassDesign(string Name, Func<double[], double, double> Primary)
{
    /// <summary>The time at which survival is judged.</summary>
    public const double JudgedTime = 10;

    private const double PrimaryRate = 0.05;
    private const double CompetingRate = 0.08;

    // Hazards are constant over steps of this length, so that times and the true survival are exact.
    private const double Step = 0.125;

    /// <summary>The same for the competing risk.</summary>
    public Func<double[], double, double> Competing { get; init; } = (x, _) => 0.4 * x[0] - 0.3 * x[1];

    /// <summary>By default two standard Gaussians and a fair coin.</summary>
    public Func<Random, double[]> DrawCovariates { get; init; } =
        random => [Gaussian(random), Gaussian(random), Coin(random)];

    /// <summary>If above 0, times are recorded in completed units so long that this share of events is at 0.</summary>
    public double ShareAtZero { get; init; }

    public static double Gaussian(Random random) => Normal.Sample(random, mean: 0, stddev: 1);

    public static double Coin(Random random) => random.Next(2);

    /// <summary>A cohort, and its true decontaminated survival from the primary risk at the horizon.</summary>
    public (Cohort Cohort, double Survival) Draw(int rows, int seed)
    {
        var random = RandomStreams.Create(seed, $"one class/{Name}/{rows}");
        double[][] people = [.. Enumerable.Range(0, rows).Select(_ => DrawCovariates(random))];
        var times = new double[rows];
        var outcomes = new int[rows];
        foreach (var (row, x) in people.Index())
            (times[row], outcomes[row]) = DrawExit(random, x);
        if (ShareAtZero > 0)
            RoundDown(times, outcomes);

        var covariates = Enumerable.Range(0, people[0].Length).ToArray();
        var columns = Array.ConvertAll(covariates, j => Array.ConvertAll(people, x => x[j]));
        var cohort = Cohort.FromRaw(times, outcomes, columns, ["1", "2"], [.. covariates.Select(j => $"x{j + 1}")]);
        return (cohort, people.Average(TrueSurvival));
    }

    private (double Time, int Outcome) DrawExit(Random random, double[] x)
    {
        var end = ContinuousUniform.Sample(random, 10, 30);
        for (double start = 0; start < end; start += Step)
        {
            var primary = PrimaryRate * Math.Exp(Primary(x, start + Step / 2));
            var total = primary + CompetingRate * Math.Exp(Competing(x, start + Step / 2));
            var wait = Exponential.Sample(random, total);
            if (wait < Step && start + wait < end)
                return (start + wait, random.NextDouble() < primary / total ? 1 : 2);
        }

        return (end, 0);
    }

    private void RoundDown(double[] times, int[] outcomes)
    {
        double[] eventTimes = [.. times.Where((_, row) => outcomes[row] > 0).Order()];
        var unit = Sorted.Quantile(eventTimes, ShareAtZero);
        for (var row = 0; row < times.Length; row++)
            times[row] = Math.Floor(times[row] / unit);
    }

    private double TrueSurvival(double[] x)
    {
        double cumulativeHazard = 0;
        for (double start = 0; start < JudgedTime; start += Step)
            cumulativeHazard += Step * PrimaryRate * Math.Exp(Primary(x, start + Step / 2));
        return Math.Exp(-cumulativeHazard);
    }
}
