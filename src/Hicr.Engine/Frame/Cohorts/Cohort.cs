using System.Runtime.InteropServices;
using System.Security.Cryptography;
using System.Text;

namespace Hicr.Engine.Frame.Cohorts;

/// <summary>The complete rows of a study, by column. Nothing changes the arrays once they are here.</summary>
internal sealed class Cohort(
    double[] time,
    int[] outcome,
    double[][] z,
    IReadOnlyList<string> risks,
    IReadOnlyList<Covariate> covariates,
    double[]? entry = null
)
{
    // With a smaller standard deviation, the squares that it is made from underflow.
    private const double LeastSd = 1e-150;

    /// <summary>When each person left the study (t).</summary>
    public double[] Time { get; } = time;

    /// <summary>When each person came under observation, or null if all were followed from time 0.</summary>
    public double[]? Entry { get; } = entry;

    /// <summary>0 for censored, otherwise the risk's place in <see cref="Risks"/> counted from 1 (r).</summary>
    public int[] Outcome { get; } = outcome;

    /// <summary>Standardised covariates, as [covariate][row].</summary>
    public double[][] Z { get; } = z;

    /// <summary>The risks' names, the primary one first.</summary>
    public IReadOnlyList<string> Risks { get; } = risks;

    public IReadOnlyList<Covariate> Covariates { get; } = covariates;

    public int Rows => Time.Length;

    /// <summary>The number of events of each risk.</summary>
    public IReadOnlyList<int> Events =>
        field ??= [.. Enumerable.Range(1, Risks.Count).Select(risk => Outcome.AsSpan().Count(risk))];

    /// <summary>The time from which hazards accumulate: 0, or the earliest entry.</summary>
    public double Origin { get; } = entry is { Length: > 0 } ? entry.Min() : 0;

    /// <summary>SHA-256 of every number and name, in hexadecimal.</summary>
    public string Hash => field ??= ComputeHash();

    /// <summary>Builds a cohort from raw covariate columns, which it takes over and standardises in place.</summary>
    public static Cohort FromRaw(
        double[] time,
        int[] outcome,
        double[][] columns,
        IReadOnlyList<string> risks,
        IReadOnlyList<string> names,
        double[]? entry = null
    )
    {
        var covariates = new Covariate[columns.Length];
        for (var j = 0; j < columns.Length; j++)
        {
            var column = columns[j];
            covariates[j] = Describe(names[j], column);
            for (var i = 0; i < column.Length; i++)
                column[i] = covariates[j].Standardise(column[i]);
        }

        return new Cohort(time, outcome, columns, risks, covariates, entry);
    }

    /// <summary>One person's standardised covariates (z), in a new array.</summary>
    public double[] CovariatesOf(int row)
    {
        var z = new double[Z.Length];
        CopyCovariates(row, z);
        return z;
    }

    /// <summary>Writes one person's standardised covariates, for loops that reuse an array.</summary>
    public void CopyCovariates(int row, Span<double> z)
    {
        for (var j = 0; j < Z.Length; j++)
            z[j] = Z[j][row];
    }

    /// <summary>The numbers of the rows that meet a condition, rising.</summary>
    public int[] RowsWhere(Func<int, bool> condition) => [.. Enumerable.Range(0, Rows).Where(condition)];

    /// <summary>The given rows (repeats allowed), on this cohort's scaling.</summary>
    public Cohort Subset(int[] rows)
    {
        var z = Array.ConvertAll(Z, column => Pick(column, rows));
        var entries = Entry is null ? null : Pick(Entry, rows);
        return new Cohort(Pick(Time, rows), Pick(Outcome, rows), z, Risks, Covariates, entries);
    }

    private static T[] Pick<T>(T[] values, int[] rows) => Array.ConvertAll(rows, row => values[row]);

    /// <summary>A column's mean and population standard deviation, √(Σ (x − mean)² / N).</summary>
    private static Covariate Describe(string name, double[] column)
    {
        if (column.Length == 0 || !column.AsSpan().ContainsAnyExcept(column[0]))
        {
            throw new InputException(
                $"Column '{name}' has the same value in every row used, so its effect cannot be estimated. "
                    + "Leave it out."
            );
        }

        var mean = column.Sum() / column.Length;
        double sumOfSquares = 0;
        foreach (var value in column)
            sumOfSquares += (value - mean) * (value - mean);
        var sd = Math.Sqrt(sumOfSquares / column.Length);
        if (!double.IsFinite(sd) || sd <= LeastSd)
        {
            throw new InputException(
                $"The values of column '{name}' are too large or too small to compute with. Rescale it."
            );
        }
        return new Covariate(name, mean, sd);
    }

    private string ComputeHash()
    {
        using var hash = IncrementalHash.CreateHash(HashAlgorithmName.SHA256);
        Add<int>([Rows, Risks.Count, Covariates.Count, Entry is null ? 0 : 1]);
        foreach (var name in Risks.Concat(Covariates.Select(covariate => covariate.Name)))
        {
            Add<int>([name.Length]);
            hash.AppendData(Encoding.UTF8.GetBytes(name));
        }

        Add<int>(Outcome);
        Add<double>(Time);
        Add<double>(Entry);
        for (var j = 0; j < Z.Length; j++)
        {
            Add<double>([Covariates[j].Mean, Covariates[j].Sd]);
            Add<double>(Z[j]);
        }

        return Convert.ToHexStringLower(hash.GetHashAndReset());

        void Add<T>(ReadOnlySpan<T> values)
            where T : struct => hash.AppendData(MemoryMarshal.AsBytes(values));
    }
}
