using System.Runtime.CompilerServices;
using Hicr.Engine.Numerics.LinearAlgebra;
using Hicr.Engine.Numerics.Ordering;

namespace Hicr.Engine.Frame.Cohorts;

/// <summary>
/// The people of a study, by column, with a row for each. Nothing changes the arrays once they are here.
/// </summary>
/// <param name="Time">When each person left the study (t).</param>
/// <param name="Outcome">0 for censored, otherwise the risk's place in the risks counted from 1 (r).</param>
/// <param name="Z">Standardised covariates at entry, as [covariate][row].</param>
/// <param name="Risks">The risks' names, the primary one first.</param>
/// <param name="Covariates">The covariates' names and scales.</param>
/// <param name="Entry">When each person came under observation, or null if all were followed from time 0.</param>
internal sealed record Cohort(
    double[] Time,
    int[] Outcome,
    double[][] Z,
    IReadOnlyList<string> Risks,
    IReadOnlyList<Covariate> Covariates,
    double[]? Entry = null
)
{
    private double? origin;

    // A copy made by `with` is another cohort, and must not inherit what was worked out from this one.
    private Cohort(Cohort original)
    {
        Time = original.Time;
        Outcome = original.Outcome;
        Z = original.Z;
        Risks = original.Risks;
        Covariates = original.Covariates;
        Entry = original.Entry;
        Strata = original.Strata;
        Frequencies = original.Frequencies;
        SamplingWeights = original.SamplingWeights;
        Paths = original.Paths;
        OtherImputations = original.OtherImputations;
    }

    /// <summary>Each person's stratum at entry, or null if all have the same base hazards.</summary>
    public Strata? Strata { get; init; }

    /// <summary>How many people each row stands for, in whole numbers from 1; null for one.</summary>
    public double[]? Frequencies { get; init; }

    /// <summary>The factor on each person's log-likelihood, or null if all were as likely to be sampled.</summary>
    public double[]? SamplingWeights { get; init; }

    /// <summary>Everybody's intervals, or null if nobody has more than one.</summary>
    public Paths? Paths { get; init; }

    /// <summary>
    /// The same people with their missing values filled in otherwise. This cohort is the first imputation.
    /// </summary>
    public IReadOnlyList<Cohort> OtherImputations { get; init; } = [];

    public int Rows => Time.Length;

    /// <summary>The cohort's size (N).</summary>
    public int People => Frequencies is null ? Rows : (int)Frequencies.Sum();

    public int StratumCount => Strata?.Names.Count ?? 1;

    /// <summary>Every imputation, of which there is just one unless values were imputed.</summary>
    public IReadOnlyList<Cohort> Imputations =>
        field ??= OtherImputations.Count == 0 ? [this] : [this with { OtherImputations = [] }, .. OtherImputations];

    /// <summary>What each row counts for: its frequency times its sampling weight. Null if that is 1 for all.</summary>
    public double[]? Weights => field ??= CombineWeights();

    /// <summary>The number of events of each risk.</summary>
    public IReadOnlyList<int> Events => field ??= CountEvents();

    /// <summary>The time from which hazards accumulate: 0, or the earliest entry.</summary>
    public double Origin => origin ??= Entry is { Length: > 0 } ? Entry.Min() : 0;

    /// <summary>The cohort with a row for each interval, as the classical methods see it.</summary>
    public Cohort Intervals => field ??= Paths?.AsRows(this) ?? this;

    /// <summary>SHA-256 of every number and name, in hexadecimal.</summary>
    public string Hash => field ??= CohortHash.Compute(this);

    /// <summary>Builds a cohort from raw covariate columns, which it takes over and standardises in place.</summary>
    public static Cohort FromRaw(
        double[] time,
        int[] outcome,
        double[][] columns,
        IReadOnlyList<string> risks,
        IReadOnlyList<string> names,
        double[]? entry = null
    ) => Scaling.Standardise(new Cohort(time, outcome, columns, risks, [.. names.Select(Covariate.Raw)], entry));

    public int StratumOf(int row) => Strata?.OfRow[row] ?? 0;

    public double FrequencyOf(int row) => Frequencies?[row] ?? 1;

    public double WeightOf(int row) => Weights?[row] ?? 1;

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

    /// <summary>A column's values in the given rows, each counted by its frequency.</summary>
    public Tally Count(double[] column, int[] rows) =>
        new(Vectors.Pick(column, rows), Frequencies is null ? null : Vectors.Pick(Frequencies, rows));

    /// <summary>
    /// The rows that show which values some covariates take: the intervals if one changes, else the people.
    /// </summary>
    public Cohort Showing(params int[] covariates) => covariates.Any(j => Covariates[j].Changes) ? Intervals : this;

    /// <summary>Every value that a covariate takes.</summary>
    public Tally ValuesOf(int covariate)
    {
        var rows = Showing(covariate);
        return new Tally(rows.Z[covariate], rows.Frequencies);
    }

    /// <summary>
    /// The given people (repeats allowed) with all their intervals and imputations, on this cohort's scaling.
    /// </summary>
    public Cohort Subset(int[] rows) =>
        new(
            Vectors.Pick(Time, rows),
            Vectors.Pick(Outcome, rows),
            [.. Z.Select(z => Vectors.Pick(z, rows))],
            Risks,
            Covariates
        )
        {
            Entry = Entry is null ? null : Vectors.Pick(Entry, rows),
            Strata = Strata?.Subset(rows),
            Frequencies = Frequencies is null ? null : Vectors.Pick(Frequencies, rows),
            SamplingWeights = SamplingWeights is null ? null : Vectors.Pick(SamplingWeights, rows),
            Paths = Paths?.Subset(rows),
            OtherImputations = [.. OtherImputations.Select(other => other.Subset(rows))],
        };

    /// <summary>The cohort with the same change made to every imputation.</summary>
    public Cohort InEachImputation(Func<Cohort, Cohort> change) =>
        change(Imputations[0]) with
        {
            OtherImputations = [.. OtherImputations.Select(change)],
        };

    /// <summary>A column of every imputation, one after another.</summary>
    public T[] Stack<T>(Func<Cohort, T[]> column) => [.. Imputations.SelectMany(column)];

    /// <summary>Each person's row: every row's number, as often as its frequency.</summary>
    public int[] RowOfEachPerson() =>
        [.. Enumerable.Range(0, Rows).SelectMany(row => Enumerable.Repeat(row, (int)FrequencyOf(row)))];

    /// <summary>The cohort without frequencies, and with each row repeated instead.</summary>
    public Cohort Repeated() =>
        Frequencies is null
            ? this
            : Subset(RowOfEachPerson()).InEachImputation(rows => rows with { Frequencies = null });

    // A record would compare and print its members, among which is the cohort itself.
    public bool Equals(Cohort? other) => ReferenceEquals(this, other);

    public override int GetHashCode() => RuntimeHelpers.GetHashCode(this);

    public override string ToString() => $"a cohort of {Rows} rows";

    private double[]? CombineWeights()
    {
        if (Frequencies is null || SamplingWeights is null)
            return Frequencies ?? SamplingWeights;

        var weights = new double[Rows];
        Vectors.Multiply(Frequencies, SamplingWeights, weights);
        return weights;
    }

    private int[] CountEvents()
    {
        var byOutcome = new int[Risks.Count + 1];
        for (var row = 0; row < Rows; row++)
            byOutcome[Outcome[row]] += (int)FrequencyOf(row);

        // Outcome 0 is censoring.
        return byOutcome[1..];
    }
}
