using Hicr.Engine.Frame.Cohorts;
using Hicr.Engine.Numerics.Ordering;

namespace Hicr.Engine.Inference.Classical;

/// <summary>
/// Some of a cohort's people, to be described. Each may belong only by a share, as to a class. Counts go by
/// frequencies, and all else by sampling weights too.
/// </summary>
internal sealed class Subgroup
{
    private readonly int[] rows;
    private readonly double[] counts;
    private readonly double[] weights;

    public Subgroup(Cohort cohort, Func<int, double> shareOfRow)
    {
        rows = cohort.RowsWhere(row => shareOfRow(row) > 0);
        counts = Array.ConvertAll(rows, row => shareOfRow(row) * cohort.FrequencyOf(row));
        weights = Array.ConvertAll(rows, row => shareOfRow(row) * cohort.WeightOf(row));
        People = counts.Sum();
        Weight = weights.Sum();
    }

    public double People { get; }

    public double Weight { get; }

    /// <summary>How many have a trait, which is 1 in their rows and 0 in the others.</summary>
    public double Count(double[] trait) => Sum(counts, trait);

    public double Mean(double[] values) => Sum(weights, values) / Weight;

    /// <summary>With n − 1 in the denominator. Values and squares may both be means over imputations.</summary>
    public double StandardDeviation(double[] values, double[] squares)
    {
        var variance = Math.Max(0, Mean(squares) - Math.Pow(Mean(values), 2));
        return People > 1 ? Math.Sqrt(variance * People / (People - 1)) : double.NaN;
    }

    /// <summary>The quartiles and the median between them, of R's type 2. There must be somebody.</summary>
    public double[] Quartiles(double[] values)
    {
        var tally = new Tally(Array.ConvertAll(rows, row => values[row]), weights);

        // Where a share falls just between two values, the quantile is their mean.
        var hair = 1e-12 * tally.Total;
        double Quantile(double level) =>
            (tally.At(level * tally.Total - hair) + tally.At(level * tally.Total + hair)) / 2;
        return [Quantile(0.25), Quantile(0.5), Quantile(0.75)];
    }

    private double Sum(double[] factors, double[] values)
    {
        double sum = 0;
        for (var i = 0; i < rows.Length; i++)
            sum += factors[i] * values[rows[i]];
        return sum;
    }
}
