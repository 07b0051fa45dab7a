using Hicr.Engine.Numerics.Simd;

namespace Hicr.Engine.Models.Core;

/// <summary>
/// A model's own part of the likelihood. From one block's linear forms and base hazards it works out each row's
/// log-likelihood ℓ, and the derivatives of ℓ in those inputs. The kernel does the rest. Every pointer is to the
/// columns of one block.
/// </summary>
internal abstract unsafe class RowRule
{
    /// <summary>In the place of a risk: survival to delayed entry, by which the likelihood is divided.</summary>
    public const int AtEntry = -2;

    /// <summary>Stands in for a hazard of 0, so that its logarithm and reciprocal stay finite.</summary>
    protected const double LeastHazard = 1e-130;

    private readonly List<AlignedBuffer> buffers = [];

    protected RowRule(Layout layout, int hazardSets)
    {
        Layout = layout;
        HazardSets = hazardSets;
        var baseHazards = hazardSets * layout.Shape.Risks;
        Forms = NewColumns(layout.Forms.Length);
        FormDerivatives = NewColumns(layout.Forms.Length);
        CumulativeHazards = NewColumns(baseHazards);
        CumulativeHazardDerivatives = NewColumns(baseHazards);
        Hazards = NewColumns(hazardSets);
        HazardDerivatives = NewColumns(hazardSets);
        ScalarDerivatives = NewColumns(layout.Scalars);
        LogLikelihood = NewColumns(1);

        // A model without classes leaves everybody in the first.
        ClassProbabilities = NewColumns(layout.Shape.Classes);
        Block.Fill(ClassProbabilities, 1);
    }

    public Layout Layout { get; }

    /// <summary>1 if the classes share their λ and Λ, otherwise L.</summary>
    public int HazardSets { get; }

    /// <summary>In: the linear forms in z.</summary>
    public double* Forms { get; }

    /// <summary>In: the cumulative base hazards Λ, as [set][risk].</summary>
    public double* CumulativeHazards { get; }

    /// <summary>In: the base hazard λ of the block's risk, for each set.</summary>
    public double* Hazards { get; }

    /// <summary>Out: each row's ℓ. The kernel masks the padding, whose values need only be finite.</summary>
    public double* LogLikelihood { get; }

    /// <summary>Out: the posterior probability of each class.</summary>
    public double* ClassProbabilities { get; }

    /// <summary>Out: ∂ℓ/∂form.</summary>
    public double* FormDerivatives { get; }

    /// <summary>Out: ∂ℓ/∂Λ.</summary>
    public double* CumulativeHazardDerivatives { get; }

    /// <summary>Out: ∂ℓ/∂λ.</summary>
    public double* HazardDerivatives { get; }

    /// <summary>Out: ∂ℓ/∂scalar.</summary>
    public double* ScalarDerivatives { get; }

    /// <summary>Takes the model's scalars, once in an evaluation.</summary>
    public virtual void Prepare(ReadOnlySpan<double> scalars) { }

    /// <summary>Works out ℓ for an event of the given risk, or for survival if that is negative.</summary>
    public abstract void Apply(int risk);

    /// <summary>Works out the derivatives that belong to the last <see cref="Apply"/>.</summary>
    public abstract void Differentiate(int risk);

    /// <summary>Multiplies each row's derivatives by the row's weight.</summary>
    public void Weigh<T>(double* weights)
        where T : struct, ILanes<T>
    {
        Block.Scale<T>(FormDerivatives, Layout.Forms.Length, weights);
        Block.Scale<T>(CumulativeHazardDerivatives, HazardSets * Layout.Shape.Risks, weights);
        Block.Scale<T>(HazardDerivatives, HazardSets, weights);
        Block.Scale<T>(ScalarDerivatives, Layout.Scalars, weights);
    }

    /// <summary>Columns that live as long as the rule.</summary>
    protected double* NewColumns(int count)
    {
        var buffer = new AlignedBuffer(count * Block.Rows);
        buffers.Add(buffer);
        return buffer.Start;
    }
}
