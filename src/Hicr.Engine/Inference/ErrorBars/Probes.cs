using Hicr.Engine.Models.Likelihood;

namespace Hicr.Engine.Inference.ErrorBars;

/// <summary>
/// Measures Ψ's curvature (its Hessian) by finite differences. Each axis gives one row, and the rows are independent,
/// so they can be shared among work items.
/// </summary>
internal static class Probes
{
    private const int GradientAxesPerItem = 4;
    private const double GradientStep = 1e-5;

    // Differences of Ψ are averaged over steps from 2e-3 down to 2.7e-4. Below that, rounding in Ψ takes over.
    private const int PsiSteps = 10;
    private const double LargestPsiStep = 2e-3;
    private const double PsiStepRatio = 0.8;

    /// <summary>How many axes make a work item. A row from Ψ alone costs far more than one from the gradient.</summary>
    public static int AxesPerItem(ErrorMethod method) => method == ErrorMethod.Psi ? 1 : GradientAxesPerItem;

    /// <summary>The rows of the curvature for some consecutive axes, one after another.</summary>
    public static double[] Run(PsiObjective objective, double[] point, ErrorMethod method, int firstAxis, int axes)
    {
        var units = StepUnits(point, objective.Model.Layout.FirstRate);
        var rows = new double[axes * point.Length];
        for (var axis = firstAxis; axis < firstAxis + axes; axis++)
        {
            if (units[axis] == 0)
                continue;

            var row = rows.AsSpan((axis - firstAxis) * point.Length, point.Length);
            if (method == ErrorMethod.Psi)
                WriteRowFromPsi(objective, point, units, axis, row);
            else
                WriteRowFromGradient(objective, point, units, axis, row);
        }
        return rows;
    }

    /// <summary>The symmetric matrix of second derivatives, from the rows of every item in order.</summary>
    public static double[,] Curvature(ErrorMethod method, double[] rows, int size)
    {
        var curvature = new double[size, size];
        for (var i = 0; i < size; i++)
        {
            for (var j = 0; j <= i; j++)
            {
                // Rows from Ψ stop at the diagonal. Rows from the gradient measure each entry twice.
                var below = rows[i * size + j];
                var above = rows[j * size + i];
                var entry = method == ErrorMethod.Psi ? below : (below + above) / 2;
                curvature[i, j] = entry;
                curvature[j, i] = entry;
            }
        }

        return curvature;
    }

    /// <summary>A rate moves in proportion to itself, so it never nears its bound, and stays if it is on it.</summary>
    private static double[] StepUnits(double[] point, int firstRate)
    {
        var units = new double[point.Length];
        for (var i = 0; i < point.Length; i++)
            units[i] = i < firstRate ? 1 : Math.Abs(point[i]);
        return units;
    }

    /// <summary>The central difference (∇Ψ(x + h) − ∇Ψ(x − h)) / 2h along the axis.</summary>
    private static void WriteRowFromGradient(
        PsiObjective objective,
        double[] point,
        double[] units,
        int axis,
        Span<double> row
    )
    {
        var step = GradientStep * units[axis];
        var above = new double[point.Length];
        var below = new double[point.Length];
        double[] moved = [.. point];
        moved[axis] = point[axis] + step;
        objective.Evaluate(moved, above);
        moved[axis] = point[axis] - step;
        objective.Evaluate(moved, below);

        for (var i = 0; i < row.Length; i++)
            row[i] = (above[i] - below[i]) / (2 * step);
    }

    /// <summary>
    /// The paper's probes, up to the diagonal. With a step h along the axis and k along the other one:
    /// <code>
    /// on the diagonal  (Ψ(h) + Ψ(−h) − 2·Ψ(0)) / h²
    /// off it           (Ψ(h, k) + Ψ(−h, −k) − Ψ(h, −k) − Ψ(−h, k)) / 4hk
    /// </code>
    /// </summary>
    private static void WriteRowFromPsi(
        PsiObjective objective,
        double[] point,
        double[] units,
        int axis,
        Span<double> row
    )
    {
        var centre = objective.Evaluate(point, []);
        double[] moved = [.. point];
        for (var other = 0; other <= axis; other++)
        {
            if (units[other] == 0)
                continue;

            for (var s = 0; s < PsiSteps; s++)
            {
                var step = LargestPsiStep * Math.Pow(PsiStepRatio, s);
                var h = step * units[axis];
                var k = step * units[other];
                var secondDerivative =
                    other == axis
                        ? (Psi(h, 0) + Psi(-h, 0) - 2 * centre) / (h * h)
                        : (Psi(h, k) + Psi(-h, -k) - Psi(h, -k) - Psi(-h, k)) / (4 * h * k);
                row[other] += secondDerivative / PsiSteps;
            }
            moved[other] = point[other];

            double Psi(double alongAxis, double alongOther)
            {
                // The axis is set last, since on the diagonal the two are the same coordinate.
                moved[other] = point[other] + alongOther;
                moved[axis] = point[axis] + alongAxis;
                return objective.Evaluate(moved, []);
            }
        }
    }
}
