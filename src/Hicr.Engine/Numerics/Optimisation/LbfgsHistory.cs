using System.Runtime.CompilerServices;
using Hicr.Engine.Numerics.LinearAlgebra;
using Hicr.Engine.Numerics.Simd;

namespace Hicr.Engine.Numerics.Optimisation;

/// <summary>
/// The last steps and their changes of gradient, from which L-BFGS corrects a preconditioner (Nocedal 1980).
/// </summary>
/// <param name="size">The number of coordinates.</param>
/// <param name="capacity">How many steps to remember.</param>
internal sealed class LbfgsHistory(int size, int capacity)
{
    // A step is remembered only if the slope along it rose by more than this share.
    private const double LeastCurvatureShare = 1e-3;

    private readonly List<Correction> corrections = [];
    private readonly double[] alphas = new double[capacity];
    private readonly double[] scratch = new double[size];

    public bool IsEmpty => corrections.Count == 0;

    public void Clear() => corrections.Clear();

    /// <summary>Remembers a step, unless the function failed to curve upward along it.</summary>
    public void Add(double[] from, double[] to, double[] fromGradient, double[] toGradient)
    {
        var step = Difference(to, from);
        var gradientChange = Difference(toGradient, fromGradient);
        var curvature = Vectors.Dot(step, gradientChange);
        var curvesUpward = curvature > LeastCurvatureShare * Math.Abs(Vectors.Dot(step, fromGradient));
        if (!curvesUpward)
            return;

        if (corrections.Count == capacity)
            corrections.RemoveAt(0);
        corrections.Add(new Correction(step, gradientChange, curvature));
    }

    /// <summary>Sets the quasi-Newton direction d, by the two-loop recursion.</summary>
    [MethodImpl(Lanes.Hot)]
    public void Direction(double[] gradient, Preconditioner preconditioner, double[] direction)
    {
        for (var i = 0; i < size; i++)
            direction[i] = -gradient[i];

        // Newest first: α = s·d / s·y, and d −= α·y.
        for (var k = corrections.Count - 1; k >= 0; k--)
        {
            var (step, gradientChange, curvature) = corrections[k];
            alphas[k] = Vectors.Dot(step, direction) / curvature;
            Vectors.AddScaled(gradientChange, -alphas[k], direction);
        }

        preconditioner.Solve(direction);
        if (!IsEmpty)
        {
            var scale = Scale(preconditioner);
            for (var i = 0; i < size; i++)
                direction[i] *= scale;
        }

        // Oldest first: d += (α − y·d / s·y)·s.
        for (var k = 0; k < corrections.Count; k++)
        {
            var (step, gradientChange, curvature) = corrections[k];
            var factor = alphas[k] - Vectors.Dot(gradientChange, direction) / curvature;
            Vectors.AddScaled(step, factor, direction);
        }
    }

    /// <summary>s·y / y·M⁻¹·y, which makes the preconditioner M match the curvature along the last step.</summary>
    [MethodImpl(Lanes.Inline)]
    private double Scale(Preconditioner preconditioner)
    {
        var last = corrections[^1];
        last.GradientChange.CopyTo(scratch, 0);
        preconditioner.Solve(scratch);
        return last.Curvature / Vectors.Dot(last.GradientChange, scratch);
    }

    private static double[] Difference(double[] x, double[] y)
    {
        double[] difference = [.. x];
        Vectors.AddScaled(y, -1, difference);
        return difference;
    }

    /// <summary>A step s, the change y of the gradient over it, and s·y.</summary>
    private readonly record struct Correction(double[] Step, double[] GradientChange, double Curvature);
}
