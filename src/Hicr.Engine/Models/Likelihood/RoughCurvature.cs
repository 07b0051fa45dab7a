using Hicr.Engine.Frame.Cohorts;
using Hicr.Engine.Models.Core;
using Hicr.Engine.Numerics.LinearAlgebra;
using Hicr.Engine.Numerics.Optimisation;

namespace Hicr.Engine.Models.Likelihood;

/// <summary>
/// A cheap, positive definite stand-in for the curvature of Ψ, to precondition L-BFGS. Each risk's coefficients and
/// rates make one block, taken from the <see cref="EventInformation{T}"/>. The other parameters get a diagonal.
/// </summary>
/// <param name="kernel">The likelihood.</param>
/// <param name="layout">The places of its parameters.</param>
/// <param name="cohort">Its people.</param>
/// <param name="scales">The natural size of each parameter.</param>
internal sealed class RoughCurvature(Kernel kernel, Layout layout, Cohort cohort, double[] scales)
{
    // That of a unit Gaussian.
    private const double PriorCurvature = 1;

    // The parameters outside the hazards (weights and spreads) are informed by about this share of the events.
    private const double InformativeEventShare = 0.1;

    // These keep a block regular. Its diagonal grows by a tiny share, and each rate gains the curvature of a fraction
    // of an event, which levels off where the rate falls to a small share of its natural size.
    private const double RelativeRidge = 1e-9;
    private const double PseudoEvents = 0.3;
    private const double SmallRateShare = 0.1;

    private readonly double events = cohort.RowsWhere(row => cohort.Outcome[row] > 0).Sum(cohort.WeightOf);

    // By risk and stratum. They are the same at every point.
    private readonly Dictionary<(int Risk, int Stratum), Arrangement> arrangements = [];

    /// <summary>The preconditioner at a point, given the kernel's gradient of log L there.</summary>
    public Preconditioner At(ReadOnlySpan<double> point, double[] likelihoodGradient)
    {
        var diagonal = Vectors.Filled(layout.Size, PriorCurvature + InformativeEventShare * events);
        var blocks = new List<CurvatureBlock>();
        for (var risk = 0; risk < layout.Shape.Risks; risk++)
        {
            var information = kernel.EventInformation(point, risk);
            var parts = new Submatrix[information.Length];
            for (var stratum = 0; stratum < parts.Length; stratum++)
            {
                parts[stratum] = SumOverClasses(information[stratum], Arrange(risk, stratum));
                Regularise(parts[stratum], point, likelihoodGradient);
            }

            // The strata share all but their rates.
            blocks.Add(new CurvatureBlock(parts, Shared: parts[0].Coordinates.Count(i => i < layout.FirstRate)));
        }

        return new Preconditioner(diagonal, blocks);
    }

    /// <summary>A parameter that the classes share gets the sum of their information.</summary>
    private static Submatrix SumOverClasses(double[][] information, Arrangement arrangement)
    {
        var matrix = Vectors.Zeros(arrangement.Coordinates.Length, arrangement.Coordinates.Length);
        for (var l = 0; l < information.Length; l++)
            AddTriangle(information[l], arrangement.RowsByClass[l], matrix);
        return new Submatrix(arrangement.Coordinates, matrix);
    }

    private Arrangement Arrange(int risk, int stratum)
    {
        if (arrangements.TryGetValue((risk, stratum), out var known))
            return known;

        int[][] byClass =
        [
            .. Enumerable.Range(0, layout.Shape.Classes).Select(l => HazardParameters(l, risk, stratum)),
        ];
        int[] coordinates = [.. byClass.SelectMany(own => own).Where(i => i != Layout.FixedAtZero).Distinct()];

        // What the strata share must come first.
        if (layout.Shape.Strata > 1)
            Array.Sort(coordinates);

        var rowsByClass = Array.ConvertAll(byClass, own => Array.ConvertAll(own, i => Array.IndexOf(coordinates, i)));
        arrangements[(risk, stratum)] = new Arrangement(coordinates, rowsByClass);
        return arrangements[(risk, stratum)];
    }

    /// <summary>The places in a point of a class's β, √ξ and γ for one risk, in the order of its information.</summary>
    private int[] HazardParameters(int latentClass, int risk, int stratum)
    {
        var knots = layout.Shape.Basis.InStratum(stratum).Count;
        var rates = Enumerable.Range(layout.RatesOf(latentClass, risk, stratum), knots);
        return [.. layout.HazardForm(latentClass, risk), .. rates, .. layout.GammaPlaces(risk)];
    }

    /// <summary>Adds a lower triangle, stored row by row, to the given rows of a symmetric matrix.</summary>
    private static void AddTriangle(double[] triangle, int[] rows, double[][] matrix)
    {
        var entry = 0;
        for (var a = 0; a < rows.Length; a++)
        {
            for (var b = 0; b <= a; b++, entry++)
            {
                var row = rows[a];
                var column = rows[b];
                if (row < 0 || column < 0)
                    continue;
                matrix[row][column] += triangle[entry];
                matrix[column][row] = matrix[row][column];
            }
        }
    }

    private void Regularise(Submatrix part, ReadOnlySpan<double> point, double[] likelihoodGradient)
    {
        // The strata's parts are added up, so each has its share of the prior.
        var prior = PriorCurvature / layout.Shape.Strata;
        for (var a = 0; a < part.Coordinates.Length; a++)
        {
            var i = part.Coordinates[a];
            var isRate = i >= layout.FirstRate;
            var extra = isRate ? ExtraRateCurvature(point[i], likelihoodGradient[i], scales[i]) : prior;
            part.Matrix[a][a] += RelativeRidge * part.Matrix[a][a] + extra;
        }
    }

    /// <summary>Near ξ = 0 the events hold no information on √ξ, and its curvature is 2·|∂ log L/∂ξ|.</summary>
    private static double ExtraRateCurvature(double rootRate, double derivative, double scale) =>
        2 * Math.Abs(derivative) + PseudoEvents / (rootRate * rootRate + SmallRateShare * scale * scale);

    /// <summary>
    /// The parameters of one risk in one stratum, and the row among them of each class's own; −1 if it is fixed.
    /// </summary>
    private sealed record Arrangement(int[] Coordinates, int[][] RowsByClass);
}
