using System.Numerics.Tensors;
using MathNet.Numerics.Distributions;

namespace Hicr.Engine.Numerics.Optimisation;

/// <summary>
/// The paper's search: simplex runs, each begun a random kick of falling size away from the best point so far. The
/// coefficients are Gao and Han's (2012); MathNet has only the classic ones, which stall at these dimensions.
/// </summary>
internal sealed class NelderMead(IObjective objective, Random random, double tolerance)
{
    private const int MaxRuns = 30;
    private readonly int size = objective.Scales.Length;

    /// <summary>Stops when two runs in a row have gained less than the tolerance.</summary>
    public Minimum Minimise(double[] start, double firstKick)
    {
        var best = Run(start, firstKick);
        for (int run = 1, quietRuns = 0; run < MaxRuns; run++)
        {
            var kick = firstKick * Math.Max(Math.Pow(0.5, run), 0.02);
            var found = Run(
                [.. best.Point.Select((value, i) => value + Normal.Sample(random, 0, kick / 4) * objective.Scales[i])],
                kick
            );
            quietRuns = found.Value < best.Value - 10 * tolerance ? 0 : quietRuns + 1;
            best = found.Value < best.Value ? found : best;
            if (quietRuns == 2)
                return best;
        }

        return best with
        {
            Stop = StopReason.EvaluationLimit,
        };
    }

    private Minimum Run(double[] start, double edge)
    {
        double dimension = Math.Max(size, 2),
            expansion = 1 + 2 / dimension,
            contraction = 0.75 - 0.5 / dimension,
            shrinkage = 1 - 1 / dimension;
        double[][] vertices =
        [
            .. Enumerable
                .Range(0, size + 1)
                .Select(v => start.Select((value, i) => i == v ? value + edge * objective.Scales[i] : value).ToArray()),
        ];
        var values = Array.ConvertAll(vertices, Value);
        double[] centre = new double[size],
            reflected = new double[size],
            other = new double[size];
        for (var iteration = 0; ; iteration++)
        {
            Array.Sort(values, vertices);
            if (values[size] - values[0] < tolerance || iteration == 1000 * size)
                return new Minimum(
                    vertices[0],
                    values[0],
                    values[size] - values[0] < tolerance ? StopReason.Converged : StopReason.EvaluationLimit
                );

            Array.Clear(centre);
            for (var v = 0; v < size; v++)
                TensorPrimitives.MultiplyAdd(vertices[v], 1.0 / size, centre, centre);
            var reflectedValue = Try(centre, vertices[size], -1, reflected);
            if (reflectedValue < values[size - 1])
            {
                var expandedValue =
                    reflectedValue < values[0] ? Try(centre, reflected, expansion, other) : double.PositiveInfinity;
                (expandedValue < reflectedValue ? other : reflected).CopyTo(vertices[size], 0);
                values[size] = Math.Min(expandedValue, reflectedValue);
                continue;
            }

            var contractedValue = Try(
                centre,
                reflectedValue < values[size] ? reflected : vertices[size],
                contraction,
                other
            );
            if (contractedValue < Math.Min(reflectedValue, values[size]))
            {
                other.CopyTo(vertices[size], 0);
                values[size] = contractedValue;
                continue;
            }

            for (var v = 1; v <= size; v++)
                values[v] = Try(vertices[0], vertices[v], shrinkage, vertices[v]);
        }
    }

    private double Value(double[] point) => objective.Evaluate(point, []);

    /// <summary>The value at <paramref name="fraction"/> of the way from one point to another.</summary>
    private double Try(double[] from, double[] to, double fraction, double[] result)
    {
        for (var i = 0; i < size; i++)
            result[i] = from[i] + fraction * (to[i] - from[i]);
        return Value(result);
    }
}
