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

    /// <param name="create">Gives a kernel for one part.</param>
    /// <param name="blocks">How many the cohort has.</param>
    /// <param name="threads">How many may work on an evaluation at this moment.</param>
    public SplitLikelihood(Func<int, ILikelihood> create, int blocks, Func<int> threads)
    {
        this.blocks = blocks;
        this.threads = threads;
        parts = new Lazy<ILikelihood>[Math.Clamp(blocks / LeastBlocksInPart, 1, MostParts)];
        foreach (var part in Enumerable.Range(0, parts.Length))
            parts[part] = new Lazy<ILikelihood>(() => create(part));
    }

    /// <summary>As <see cref="ILikelihood.LogLikelihood"/>.</summary>
    public double LogLikelihood(ReadOnlySpan<double> point, Span<double> gradient) =>
        parts.Length == 1 ? parts[0].Value.LogLikelihood(point, gradient, ..) : SumOfParts([.. point], gradient);

    private double SumOfParts(double[] point, Span<double> gradient)
    {
        var gradients = Vectors.Zeros(parts.Length, gradient.Length);
        var values = new Cores(threads()).Map(parts.Length, part =>
            parts[part].Value.LogLikelihood(point, gradients[part], FirstBlockOf(part)..FirstBlockOf(part + 1))
        );

        gradient.Clear();
        foreach (var ofPart in gradients)
            Vectors.AddScaled(ofPart, 1, gradient);
        return values.Sum();
    }

    private int FirstBlockOf(int part) => blocks * part / parts.Length;
}
