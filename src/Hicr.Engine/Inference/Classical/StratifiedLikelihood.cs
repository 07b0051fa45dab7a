using Hicr.Engine.Frame.Cohorts;
using Hicr.Engine.Numerics.LinearAlgebra;

namespace Hicr.Engine.Inference.Classical;

/// <summary>The sum of the partial likelihoods of a cohort's strata, over its intervals. For one thread.</summary>
internal sealed class StratifiedLikelihood
{
    private readonly Cohort people;

    // Where each stratum's rows are among the cohort's intervals.
    private readonly int[][] rowsByStratum;

    /// <param name="people">One imputation.</param>
    /// <param name="create">Makes the likelihood of a stratum's rows, which may be none.</param>
    public StratifiedLikelihood(Cohort people, Func<Cohort, PartialLikelihood> create)
    {
        this.people = people;
        var rows = people.Intervals;
        var byStratum = Enumerable.Range(0, rows.Rows).ToLookup(rows.StratumOf);
        rowsByStratum = [.. Enumerable.Range(0, rows.StratumCount).Select(stratum => byStratum[stratum].ToArray())];
        Strata = rows.Strata is null
            ? [create(rows)]
            : Array.ConvertAll(rowsByStratum, own => create(rows.Subset(own)));
    }

    public IReadOnlyList<PartialLikelihood> Strata { get; }

    /// <summary>The standardised covariates, as [covariate][interval].</summary>
    public double[][] Z => people.Intervals.Z;

    /// <summary>The events' total weight.</summary>
    public double Events => Strata.Sum(stratum => stratum.Sets.EventWeights.Sum());

    public static StratifiedLikelihood OfCox(Cohort people, int risk, Ties ties) =>
        new(people, rows => new PartialLikelihood(rows, new RiskSets(rows, risk), ties));

    public PartialFit Evaluate(double[] beta)
    {
        double logLikelihood = 0;
        var score = new double[beta.Length];
        var information = Vectors.Zeros(beta.Length, beta.Length);
        foreach (var stratum in Strata)
        {
            var own = stratum.Evaluate(beta);
            logLikelihood += own.LogLikelihood;
            Vectors.AddScaled(own.Score, 1, score);
            Vectors.AddScaled(own.Information, 1, information);
        }

        return new PartialFit(beta, logLikelihood, score, information);
    }

    /// <summary>The regression with the robust covariance I⁻¹·(Σ_people residual·residualᵀ)·I⁻¹.</summary>
    /// <param name="regression">The maximum, with the inverse information I⁻¹ for its covariance.</param>
    /// <param name="residualsOf">Gives a stratum's weighted score residuals there, as [covariate][row].</param>
    public Regression WithSandwich(Regression regression, Func<PartialLikelihood, double[][]> residualsOf)
    {
        Evaluate(regression.Beta);
        var owners = people.Paths?.Owners();
        var byPerson = Vectors.Zeros(Z.Length, people.Rows);
        foreach (var (stratum, rows) in Strata.Zip(rowsByStratum))
        {
            foreach (var (residuals, sums) in residualsOf(stratum).Zip(byPerson))
            {
                for (var i = 0; i < rows.Length; i++)
                    sums[owners?[rows[i]] ?? rows[i]] += residuals[i];
            }
        }

        // A row that stands for f people holds f residuals, each of which is squared by itself.
        double[] factors = [.. Enumerable.Range(0, people.Rows).Select(row => 1 / people.FrequencyOf(row))];
        return regression with
        {
            Covariance = Vectors.Sandwich(regression.Covariance, Vectors.Gram(byPerson, factors)),
        };
    }
}
