using System.Runtime.CompilerServices;
using Hicr.Engine.Numerics.LinearAlgebra;
using Hicr.Engine.Numerics.Simd;

namespace Hicr.Engine.Numerics.Optimisation;

/// <summary>The last steps and their changes of gradient, from which L-BFGS corrects a preconditioner (Nocedal 1980).</summary>
internal sealed class LbfgsHistory(int size, int capacity)
{
    private readonly List<(double[] Step, double[] Change, double Curvature)> pairs = [];
    private readonly double[] shares = new double[capacity],
        scratch = new double[size];

    public bool IsEmpty => pairs.Count == 0;

    public void Clear() => pairs.Clear();

    /// <summary>Remembers a step, unless the function curved downward along it.</summary>
    public void Add(double[] from, double[] to, double[] fromGradient, double[] toGradient)
    {
        double[] step = [.. to],
            change = [.. toGradient];
        Vectors.AddScaled(from, -1, step);
        Vectors.AddScaled(fromGradient, -1, change);
        var curvature = Vectors.Dot(step, change);
        if (!(curvature > 1e-3 * Math.Abs(Vectors.Dot(step, fromGradient))))
            return;
        if (pairs.Count == capacity)
            pairs.RemoveAt(0);
        pairs.Add((step, change, curvature));
    }

    /// <summary>The quasi-Newton direction, by the two-loop recursion.</summary>
    [MethodImpl(Lanes.Hot)]
    public void Direction(double[] gradient, Preconditioner preconditioner, double[] direction)
    {
        for (var i = 0; i < size; i++)
            direction[i] = -gradient[i];
        for (var k = pairs.Count - 1; k >= 0; k--)
        {
            shares[k] = Vectors.Dot(pairs[k].Step, direction) / pairs[k].Curvature;
            Vectors.AddScaled(pairs[k].Change, -shares[k], direction);
        }

        preconditioner.Solve(direction);
        if (!IsEmpty)
        {
            // The preconditioner is stretched to match the curvature seen along the last step.
            var (_, change, curvature) = pairs[^1];
            change.CopyTo(scratch, 0);
            preconditioner.Solve(scratch);
            var stretch = curvature / Vectors.Dot(change, scratch);
            for (var i = 0; i < size; i++)
                direction[i] *= stretch;
        }

        for (var k = 0; k < pairs.Count; k++)
            Vectors.AddScaled(
                pairs[k].Step,
                shares[k] - Vectors.Dot(pairs[k].Change, direction) / pairs[k].Curvature,
                direction
            );
    }
}
