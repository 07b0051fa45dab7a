using Hicr.Engine.Frame.Cohorts;

namespace Hicr.Engine;

/// <summary>A cohort with no missing values. Each list has one entry for each person, and none is changed.</summary>
public sealed class CohortData
{
    /// <summary>When each person had their event or was censored.</summary>
    public required IReadOnlyList<double> Times { get; init; }

    /// <summary>0 for censored, and otherwise the number of the risk. The lowest number is the primary risk.</summary>
    public required IReadOnlyList<int> Outcomes { get; init; }

    /// <summary>
    /// Each covariate's values in its own unit, by name. A factor needs a column of 0 and 1 for each level but one.
    /// </summary>
    public IReadOnlyDictionary<string, double[]> Covariates { get; init; } = new Dictionary<string, double[]>();

    /// <summary>When each person came under observation; null if all were followed from time 0.</summary>
    public IReadOnlyList<double>? Entries { get; init; }

    internal Cohort ToCohort()
    {
        foreach (var (name, values) in Covariates)
            RequireNumbers(name, values);
        RequireNumbers(nameof(Times), Times);
        if (Entries is not null)
            RequireNumbers(nameof(Entries), Entries);
        if (Outcomes.Any(outcome => outcome < 0))
            throw new InputException("An outcome is negative. Use 0 for censored, and 1 or more for a risk.");

        // A cohort numbers its risks 1, 2, … without gaps, and the caller's numbers become their names.
        int[] codes = [.. Outcomes.Append(0).Distinct().Order()];
        var cohort = Cohort.FromRaw(
            time: [.. Times],
            outcome: [.. Outcomes.Select(code => Array.BinarySearch(codes, code))],
            columns: [.. Covariates.Select(covariate => covariate.Value.ToArray())],
            risks: [.. codes[1..].Select(code => $"{code}")],
            names: [.. Covariates.Select(covariate => covariate.Key)],
            entry: Entries?.ToArray()
        );
        CohortCheck.Validate(cohort);
        return cohort;
    }

    private void RequireNumbers(string name, IReadOnlyList<double> values)
    {
        if (values.Count != Outcomes.Count || !values.All(double.IsFinite))
        {
            throw new InputException(
                $"'{name}' needs a finite number for each of the {Outcomes.Count} people who have an outcome."
            );
        }
    }
}
