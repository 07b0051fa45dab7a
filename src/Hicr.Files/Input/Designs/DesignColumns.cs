using Hicr.Engine.Frame.Cohorts;
using Hicr.Files.Input.Columns;
using Hicr.Files.Input.Meaning;

namespace Hicr.Files.Input.Designs;

/// <summary>The columns that say how a study was designed. Each is null if the study has none.</summary>
internal sealed record DesignColumns(Column? Strata, Column? Frequency, Column? Weights, Column? Imputation)
{
    // Weights within this ratio of 1 neither overflow nor vanish when they are squared.
    private const double WeightRange = 1e50;

    /// <summary>Those in which a row must have a value.</summary>
    public Column[] Needed => [.. new[] { Strata, Frequency, Weights }.OfType<Column>()];

    /// <summary>Refuses a frequency or weight that is none. Call it once decimal marks are settled.</summary>
    public void Check()
    {
        Require(
            Frequency,
            count => count >= 0 && double.IsInteger(count),
            "a frequency is a whole number of people. For sampling weights, use --weights"
        );
        Require(
            Weights,
            weight => weight is 0 or (> 1 / WeightRange and < WeightRange),
            "a sampling weight is a number from 0 up, and not an extreme one"
        );
    }

    /// <summary>
    /// Whether a row counts for anything. One with a missing value does, until it is left out for that.
    /// </summary>
    public bool Counts(int row) => !IsZero(Frequency, row) && !IsZero(Weights, row);

    /// <summary>The cohort with the frequencies and weights of the given rows.</summary>
    public Cohort Weigh(Cohort cohort, int[] rows) =>
        cohort with
        {
            Frequencies = Frequency?.Pick(rows),
            SamplingWeights = Weights?.Pick(rows),
        };

    /// <summary>Refuses more people than can be counted.</summary>
    public void RequireCountable(Cohort people)
    {
        if (people.Frequencies?.Sum() > CohortCheck.MaxPeople)
            throw Frequency!.Fault($"adds up to more than {CohortCheck.MaxPeople:N0} people, which is the limit.");
    }

    /// <summary>Refuses a column with a number that breaks a rule.</summary>
    public static void Require(Column? column, Func<double, bool> isValid, string rule)
    {
        if (column is null)
            return;

        NumberColumns.RequireNumbers(column);
        for (var row = 0; row < column.Rows; row++)
        {
            if (!column.IsMissing(row) && !isValid(column[row]))
                throw column.Fault($"has {column[row]} on {column.Place(row)}, but {rule}.");
        }
    }

    private static bool IsZero(Column? column, int row) =>
        column is not null && !column.IsMissing(row) && column[row] == 0;
}
