namespace Hicr.Engine.Frame.Cohorts;

/// <summary>
/// Centres each covariate and divides it by its standard deviation, in the same way in every interval and imputation.
/// </summary>
internal static class Scaling
{
    // With a smaller standard deviation, the squares that it is made from underflow.
    private const double LeastSd = 1e-150;

    /// <summary>Standardises a cohort by its own people. It overwrites the covariates' arrays.</summary>
    /// <exception cref="InputException">A covariate does not vary.</exception>
    public static Cohort Standardise(Cohort raw) =>
        Apply(raw, [.. Enumerable.Range(0, raw.Z.Length).Select(j => Describe(raw, j))]);

    /// <summary>Puts a cohort on the scales of another. It overwrites the covariates' arrays.</summary>
    public static Cohort Apply(Cohort raw, IReadOnlyList<Covariate> scales)
    {
        foreach (var imputation in raw.Imputations)
        {
            StandardiseInPlace(imputation.Z, scales);
            StandardiseInPlace(imputation.Paths?.Z ?? [], scales);
        }

        return raw.InEachImputation(imputation => imputation with { Covariates = scales });
    }

    private static void StandardiseInPlace(double[][] columns, IReadOnlyList<Covariate> scales)
    {
        foreach (var (column, scale) in columns.Zip(scales))
        {
            foreach (ref var value in column.AsSpan())
                value = scale.Standardise(value);
        }
    }

    /// <summary>
    /// The weighted mean and population standard deviation, √(Σ w·(x − mean)² / Σ w), of the values at entry. Where
    /// all start alike, as before a treatment, those of every interval serve instead.
    /// </summary>
    private static Covariate Describe(Cohort raw, int j)
    {
        var name = raw.Covariates[j].Name;
        var parts = Varies(raw.Imputations, j) ? raw.Imputations : [.. raw.Imputations.Select(part => part.Intervals)];
        if (!Varies(parts, j))
        {
            throw new InputException(
                $"Column '{name}' has the same value in every row used, so its effect cannot be estimated. "
                    + "Leave it out."
            );
        }

        var mean = MeanPower(parts, j, centre: 0, isSquared: false);
        var sd = Math.Sqrt(MeanPower(parts, j, centre: mean, isSquared: true));
        if (!double.IsFinite(sd) || sd <= LeastSd)
        {
            throw new InputException(
                $"The values of column '{name}' are too large or too small to compute with. Rescale it."
            );
        }

        var changes = raw.Covariates[j].Changes || raw.Imputations.Any(part => part.Paths?.Changes(j) == true);
        return new Covariate(name, mean, sd) { Changes = changes };
    }

    private static bool Varies(IReadOnlyList<Cohort> parts, int j) =>
        parts[0].Rows > 0 && parts.Any(part => part.Z[j].AsSpan().ContainsAnyExcept(parts[0].Z[j][0]));

    /// <summary>The weighted mean of x − centre, or of its square.</summary>
    private static double MeanPower(IReadOnlyList<Cohort> parts, int j, double centre, bool isSquared)
    {
        double sum = 0;
        double totalWeight = 0;
        foreach (var part in parts)
        {
            var values = part.Z[j];
            var weights = part.Weights;
            for (var row = 0; row < values.Length; row++)
            {
                var difference = values[row] - centre;
                var weight = weights?[row] ?? 1;
                sum += weight * (isSquared ? difference * difference : difference);
                totalWeight += weight;
            }
        }

        return sum / totalWeight;
    }
}
