using Hicr.Engine.Models.Likelihood;
using Hicr.Engine.Numerics.Simd;

namespace Hicr.Engine.Models.Core;

/// <summary>
/// A model's own part of the kernel. From one block's linear forms and base hazards it works out each row's log-likelihood
/// and its slopes in those inputs; <see cref="Kernel{T}"/> does the rest. Every pointer is to columns of one block.
/// </summary>
internal abstract unsafe class RowRule
{
    /// <summary>In the place of a risk: survival to delayed entry, by which the likelihood is divided.</summary>
    public const int AtEntry = -2;

    /// <summary>Stands in for a hazard of 0, so that its logarithm and reciprocal stay finite.</summary>
    protected const double LeastHazard = 1e-130;

    private readonly List<AlignedBuffer> buffers = [];

    protected RowRule(Layout layout)
    {
        Layout = layout;
        var baseHazards = layout.BaseHazardSets * layout.Shape.Risks;
        Forms = Columns(layout.Forms.Length);
        FormSlopes = Columns(layout.Forms.Length);
        Cumulative = Columns(baseHazards);
        CumulativeSlopes = Columns(baseHazards);
        Hazard = Columns(layout.BaseHazardSets);
        HazardSlopes = Columns(layout.BaseHazardSets);
        ScalarSlopes = Columns(layout.Scalars);
        LogLikelihood = Columns(1);
        ClassProbabilities = Columns(layout.Shape.Classes);
        new Span<double>(ClassProbabilities, Block.Rows).Fill(1);
    }

    public Layout Layout { get; }

    /// <summary>In: the linear forms.</summary>
    public double* Forms { get; }

    /// <summary>In: Λ as [set][risk].</summary>
    public double* Cumulative { get; }

    /// <summary>In: λ of the block's risk, for each set.</summary>
    public double* Hazard { get; }

    /// <summary>Out: each row's log-likelihood. Padding is masked by the kernel, and need only be finite.</summary>
    public double* LogLikelihood { get; }

    /// <summary>Out: the posterior probability of each class.</summary>
    public double* ClassProbabilities { get; }

    public double* FormSlopes { get; }

    public double* CumulativeSlopes { get; }

    public double* HazardSlopes { get; }

    public double* ScalarSlopes { get; }

    /// <summary>Takes the model's scalars, once in an evaluation.</summary>
    public virtual void Prepare(ReadOnlySpan<double> scalars) { }

    /// <summary>Does whatever depends on the forms alone, once in a block.</summary>
    public abstract void TakeForms();

    /// <summary>Works out the log-likelihood of an event of the given risk, or of survival if that is negative.</summary>
    public abstract void Apply(int risk);

    /// <summary>Works out the slopes that belong to the last <see cref="Apply"/>.</summary>
    public abstract void Differentiate(int risk);

    /// <summary>Scratch columns that live as long as the rule.</summary>
    protected double* Columns(int count)
    {
        buffers.Add(new AlignedBuffer(count * Block.Rows));
        return buffers[^1].Start;
    }
}
