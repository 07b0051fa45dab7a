using System.Numerics.Tensors;

namespace Hicr.Engine.Numerics.Optimisation;

/// <summary>
/// Nelder and Mead's n + 1 vertices in n dimensions, kept in order from best to worst. The coefficients are Gao and
/// Han's (2012). Math.NET has only the classic ones, which stall at our dimensions.
/// </summary>
internal sealed class Simplex
{
    private const double Reflection = -1;

    private readonly IObjective objective;
    private readonly int size;
    private readonly double expansion;
    private readonly double contraction;
    private readonly double shrinkage;
    private readonly double[][] vertices;
    private readonly double[] values;

    // The mean of all vertices but the worst, and two points to try on the line from there through the worst.
    private readonly double[] centroid;
    private readonly double[] reflected;
    private readonly double[] trial;

    /// <summary>The start, and a vertex along each axis at <paramref name="edge"/> times its natural size.</summary>
    public Simplex(IObjective objective, double[] start, double edge)
    {
        this.objective = objective;
        size = start.Length;
        double dimension = Math.Max(size, 2);
        expansion = 1 + 2 / dimension;
        contraction = 0.75 - 0.5 / dimension;
        shrinkage = 1 - 1 / dimension;
        centroid = new double[size];
        reflected = new double[size];
        trial = new double[size];

        vertices = new double[size + 1][];
        values = new double[size + 1];
        for (var v = 0; v <= size; v++)
        {
            vertices[v] = [.. start];
            if (v < size)
                vertices[v][v] += edge * objective.Scales[v];
            values[v] = objective.Evaluate(vertices[v], []);
        }
        Array.Sort(values, vertices);
    }

    public double[] BestPoint => vertices[0];

    public double BestValue => values[0];

    /// <summary>How far the worst value lies above the best.</summary>
    public double ValueRange => WorstValue - BestValue;

    private double[] WorstPoint => vertices[^1];

    private double WorstValue => values[^1];

    /// <summary>Replaces the worst vertex by a better one, or failing that shrinks towards the best.</summary>
    public void Step()
    {
        FindCentroid();
        var reflectedValue = EvaluateAlong(centroid, WorstPoint, Reflection, reflected);
        if (reflectedValue < values[^2])
            ReflectOrExpand(reflectedValue);
        else if (!TryContract(reflectedValue))
            Shrink();
        Array.Sort(values, vertices);
    }

    private void FindCentroid()
    {
        Array.Clear(centroid);
        for (var v = 0; v < size; v++)
            TensorPrimitives.MultiplyAdd(vertices[v], 1.0 / size, centroid, centroid);
    }

    private void ReflectOrExpand(double reflectedValue)
    {
        var expandedValue = double.PositiveInfinity;
        if (reflectedValue < BestValue)
            expandedValue = EvaluateAlong(centroid, reflected, expansion, trial);

        var better = expandedValue < reflectedValue ? trial : reflected;
        ReplaceWorst(better, Math.Min(expandedValue, reflectedValue));
    }

    private bool TryContract(double reflectedValue)
    {
        var towards = reflectedValue < WorstValue ? reflected : WorstPoint;
        var contractedValue = EvaluateAlong(centroid, towards, contraction, trial);
        var isBetter = contractedValue < Math.Min(reflectedValue, WorstValue);
        if (isBetter)
            ReplaceWorst(trial, contractedValue);
        return isBetter;
    }

    private void Shrink()
    {
        for (var v = 1; v <= size; v++)
            values[v] = EvaluateAlong(BestPoint, vertices[v], shrinkage, vertices[v]);
    }

    private void ReplaceWorst(double[] point, double value)
    {
        point.CopyTo(WorstPoint, 0);
        values[^1] = value;
    }

    /// <summary>Sets point = from + fraction·(to − from), and returns the value there.</summary>
    private double EvaluateAlong(double[] from, double[] to, double fraction, double[] point)
    {
        for (var i = 0; i < size; i++)
            point[i] = from[i] + fraction * (to[i] - from[i]);
        return objective.Evaluate(point, []);
    }
}
