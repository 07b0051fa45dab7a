using Hicr.Engine.Numerics.LinearAlgebra;

namespace Hicr.Engine.Models.Likelihood;

/// <summary>
/// A whole cohort's log-likelihood. A large cohort's is a sum of parts, so that threads which have no item can help.
/// The parts depend on the cohort alone and are added in order, so the helpers change no digit.
/// </summary>
internal sealed class SplitLikelihood
{
    // A part takes about a millisecond, against which waking a thread is cheap.
    private const int LeastBlocksInPart = 400;
    private const int MostParts = 16;

    private readonly Lazy<ILikelihood>[] parts;
    private readonly int blocks;
    private readonly Func<int> threads;

    // What each part gave in the last evaluation.
    private readonly double[] values;
    private readonly double[][] gradients;

    /// <param name="create">Gives a kernel for one part.</param>
    /// <param name="parameters">How many a point has.</param>
    /// <param name="blocks">How many the cohort has.</param>
    /// <param name="threads">How many may work on an evaluation at this moment.</param>
    public SplitLikelihood(Func<int, ILikelihood> create, int parameters, int blocks, Func<int> threads)
    {
        this.blocks = blocks;
        this.threads = threads;
        parts = new Lazy<ILikelihood>[Math.Clamp(blocks / LeastBlocksInPart, 1, MostParts)];
        foreach (var part in Enumerable.Range(0, parts.Length))
            parts[part] = new Lazy<ILikelihood>(() => create(part));
        values = new double[parts.Length];
        gradients = Vectors.Zeros(parts.Length, parameters);
    }

    /// <summary>As <see cref="ILikelihood.LogLikelihood"/>. Without helpers it allocates nothing.</summary>
    public double LogLikelihood(ReadOnlySpan<double> point, Span<double> gradient)
    {
        if (parts.Length == 1)
            return parts[0].Value.LogLikelihood(point, gradient, ..);

        if (threads() is > 1 and var count)
        {
            EvaluateTogether([.. point], gradient.Length, count);
        }
        else
        {
            for (var part = 0; part < parts.Length; part++)
                Evaluate(part, point, gradient.Length);
        }

        gradient.Clear();
        foreach (var ofPart in gradients)
            Vectors.AddScaled(ofPart.AsSpan(0, gradient.Length), 1, gradient);
        return values.Sum();
    }

    private void EvaluateTogether(double[] point, int derivatives, int count)
    {
        var options = new ParallelOptions { MaxDegreeOfParallelism = count };
        Parallel.For(0, parts.Length, options, part => Evaluate(part, point, derivatives));
    }

    private void Evaluate(int part, ReadOnlySpan<double> point, int derivatives)
    {
        var ownBlocks = FirstBlockOf(part)..FirstBlockOf(part + 1);
        values[part] = parts[part].Value.LogLikelihood(point, gradients[part].AsSpan(0, derivatives), ownBlocks);
    }

    private int FirstBlockOf(int part) => blocks * part / parts.Length;
}
