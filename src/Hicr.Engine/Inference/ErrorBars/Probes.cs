using Hicr.Engine.Models.Likelihood;

namespace Hicr.Engine.Inference.ErrorBars;

/// <summary>Measures Ψ's curvature along one axis at a time, and puts the measurements together.</summary>
internal static class Probes
{
    /// <summary>Probes in one work item. One axis of the paper's kind is a whole row of paired probes.</summary>
    public static int AxesPerItem(ErrorMethod method) => method == ErrorMethod.Psi ? 1 : 4;

    /// <summary>One row of n numbers for each of the item's axes, one after another.</summary>
    public static double[] Run(PsiObjective objective, double[] point, ErrorMethod method, int firstAxis, int axes)
    {
        // A rate moves in proportion to itself, so a probe never nears the bound, and one that is on it is held there.
        double[] units = [.. point.Select((value, i) => i < objective.Model.Layout.FirstRate ? 1 : Math.Abs(value))];
        return
        [
            .. Enumerable
                .Range(firstAxis, axes)
                .SelectMany(axis =>
                    units[axis] == 0 ? new double[point.Length]
                    : method == ErrorMethod.Psi ? PsiRow(objective, point, units, axis)
                    : GradientRow(objective, point, units[axis], axis)
                ),
        ];
    }

    /// <summary>The symmetric matrix of second derivatives, from the rows of every item in order.</summary>
    public static double[,] Curvature(ErrorMethod method, double[] rows, int size)
    {
        var curvature = new double[size, size];
        for (var i = 0; i < size; i++)
        {
            for (var j = 0; j <= i; j++)
                curvature[i, j] = curvature[j, i] =
                    method == ErrorMethod.Psi ? rows[i * size + j] : (rows[i * size + j] + rows[j * size + i]) / 2;
        }

        return curvature;
    }

    private static double[] GradientRow(PsiObjective objective, double[] point, double unit, int axis)
    {
        var step = 1e-5 * unit;
        double[] above = new double[point.Length],
            below = new double[point.Length],
            moved = [.. point];
        moved[axis] = point[axis] + step;
        objective.Evaluate(moved, above);
        moved[axis] = point[axis] - step;
        objective.Evaluate(moved, below);
        return [.. above.Zip(below, (high, low) => (high - low) / (2 * step))];
    }

    /// <summary>The paper's probes, up to the diagonal: differences of Ψ alone, taken both ways and averaged over ten steps.</summary>
    private static double[] PsiRow(PsiObjective objective, double[] point, double[] units, int axis)
    {
        const int Steps = 10;
        double[] row = new double[point.Length],
            moved = [.. point];
        var centre = objective.Evaluate(point, []);
        for (var other = 0; other <= axis; other++)
        {
            for (var s = 0; s < Steps && units[other] > 0; s++)
            {
                // From 2e-3 down to 2.7e-4: below that, rounding in Ψ takes over.
                var step = 2e-3 * Math.Pow(0.8, s);
                double along = step * units[axis],
                    across = step * units[other];
                row[other] +=
                    (
                        other == axis
                            ? (At(along, 0) + At(-along, 0) - 2 * centre) / (along * along)
                            : (At(along, across) + At(-along, -across) - At(along, -across) - At(-along, across))
                                / (4 * along * across)
                    ) / Steps;
            }

            double At(double first, double second)
            {
                moved[other] = point[other] + second;
                moved[axis] = point[axis] + first;
                var value = objective.Evaluate(moved, []);
                (moved[axis], moved[other]) = (point[axis], point[other]);
                return value;
            }
        }

        return row;
    }
}
