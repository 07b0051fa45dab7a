using Hicr.Engine.Frame.Cohorts;

namespace Hicr.Engine.Inference.Curves;

/// <summary>The people whom a curve describes.</summary>
/// <param name="Includes">
/// Whether a row of the cohort belongs. At least one must. The rows of further imputations follow those of the first.
/// </param>
/// <param name="LatentClass">If given (from 0), each person counts by their prior chance of being in the class.</param>
internal sealed record Population(Func<int, bool> Includes, int? LatentClass = null)
{
    public static Population Everybody { get; } = new(_ => true);

    public static Population InClass(int latentClass) => Everybody with { LatentClass = latentClass };

    public static IEnumerable<Population> FromGrouping(Grouping grouping) =>
        grouping.Labels.Select((_, group) => new Population(row => grouping.Group[row] == group));

    /// <summary>The same people by the rows of one of a cohort's imputations.</summary>
    public Population InImputation(int imputation, Cohort cohort) =>
        this with
        {
            Includes = row => Includes(imputation * cohort.Rows + row),
        };

    public int[] Rows(Cohort cohort) => cohort.RowsWhere(Includes);
}
