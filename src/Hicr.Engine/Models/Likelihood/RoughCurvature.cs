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

    /// <summary>The preconditioner at a point, given the kernel's gradient of log L there.</summary>
    public Preconditioner At(ReadOnlySpan<double> point, double[] likelihoodGradient)
    {
        var diagonal = Vectors.Filled(layout.Size, PriorCurvature + InformativeEventShare * cohort.Events.Sum());
        var blocks = new List<CurvatureBlock>();
        for (var risk = 0; risk < layout.Shape.Risks; risk++)
        {
            var block = InformationBlock(point, risk);
            Regularise(block, point, likelihoodGradient);
            blocks.Add(block);
        }
        return new Preconditioner(diagonal, blocks);
    }

    /// <summary>The classes' information on one risk. A parameter that they share gets the sum of theirs.</summary>
    private CurvatureBlock InformationBlock(ReadOnlySpan<double> point, int risk)
    {
        var information = kernel.EventInformation(point, risk);
        var coordinates = new List<int>();
        var rowsByClass = new int[information.Length][];
        for (var l = 0; l < information.Length; l++)
            rowsByClass[l] = AssignRows(HazardParameters(l, risk), coordinates);

        var matrix = Vectors.Zeros(coordinates.Count, coordinates.Count);
        for (var l = 0; l < information.Length; l++)
            AddTriangle(information[l], rowsByClass[l], matrix);
        return new CurvatureBlock([.. coordinates], matrix);
    }

    /// <summary>The places in a point of a class's β, √ξ and γ for one risk, in the order of its information.</summary>
    private int[] HazardParameters(int latentClass, int risk)
    {
        var rates = Enumerable.Range(layout.RatesOf(latentClass, risk), layout.Shape.Basis.Count);
        return [.. layout.HazardForm(latentClass, risk), .. rates, .. layout.GammaPlaces(risk)];
    }

    /// <summary>Each parameter's row in the block, or −1 if it is fixed. New ones join the coordinates.</summary>
    private static int[] AssignRows(int[] parameters, List<int> coordinates)
    {
        var rows = new int[parameters.Length];
        for (var a = 0; a < parameters.Length; a++)
        {
            if (parameters[a] != Layout.FixedAtZero && !coordinates.Contains(parameters[a]))
                coordinates.Add(parameters[a]);
            rows[a] = coordinates.IndexOf(parameters[a]);
        }
        return rows;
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

    private void Regularise(CurvatureBlock block, ReadOnlySpan<double> point, double[] likelihoodGradient)
    {
        for (var a = 0; a < block.Coordinates.Length; a++)
        {
            var i = block.Coordinates[a];
            var isRate = i >= layout.FirstRate;
            var extra = isRate ? ExtraRateCurvature(point[i], likelihoodGradient[i], scales[i]) : PriorCurvature;
            block.Matrix[a][a] += RelativeRidge * block.Matrix[a][a] + extra;
        }
    }

    /// <summary>Near ξ = 0 the events hold no information on √ξ, and its curvature is 2·|∂ log L/∂ξ|.</summary>
    private static double ExtraRateCurvature(double rootRate, double derivative, double scale) =>
        2 * Math.Abs(derivative) + PseudoEvents / (rootRate * rootRate + SmallRateShare * scale * scale);
}
