namespace Hicr.Engine.Frame.Shapes;

/// <summary>The ways in which a covariate's effect can be more than one hazard ratio.</summary>
internal enum ShapeKind
{
    /// <summary>It is not linear in the covariate.</summary>
    Curve,

    /// <summary>It changes with time.</summary>
    Fade,

    /// <summary>It depends on another covariate.</summary>
    Pair,
}

/// <summary>A shape term: it adds γ·x(z, t) to one risk's log hazard, in every class alike.</summary>
/// <param name="Risk">The risk, counted from 0.</param>
/// <param name="Kind">What its columns x are.</param>
/// <param name="Covariate">The covariate, counted from 0.</param>
/// <param name="Partner">A pair's other covariate, which is the later one. For the rest, the covariate again.</param>
/// <param name="Size">How many coefficients γ it has.</param>
internal readonly record struct ShapeTerm(int Risk, ShapeKind Kind, int Covariate, int Partner, int Size)
{
    /// <summary>The most columns of a fade, or of a curve's spline.</summary>
    public const int MaxPlainSize = 3;

    /// <summary>A curve of this size is the largest spline with a logarithm.</summary>
    public const int MaxSize = 4;

    /// <summary>The term without its size. A model has at most one term in each slot.</summary>
    public ShapeTerm Slot => this with { Size = 0 };

    /// <summary>One covariate, or the two of a pair.</summary>
    public int[] Covariates => Kind == ShapeKind.Pair ? [Covariate, Partner] : [Covariate];

    /// <summary>The largest size of its kind.</summary>
    public int MaxSizeOfKind =>
        Kind switch
        {
            ShapeKind.Curve => MaxSize,
            ShapeKind.Fade => MaxPlainSize,
            _ => 1,
        };

    /// <summary>Whether it is a term at all, in a cohort with so many risks and covariates.</summary>
    public bool FitsIn(int risks, int covariates)
    {
        var hasPartner = Kind == ShapeKind.Pair ? Partner > Covariate : Partner == Covariate;
        var hasCovariates = Covariate >= 0 && hasPartner && Partner < covariates;
        return Risk >= 0 && Risk < risks && hasCovariates && Size >= 1 && Size <= MaxSizeOfKind;
    }

    /// <summary>The term's part of an item's key.</summary>
    public override string ToString() => $"{Risk}:{Names.Spell(Kind)}({string.Join(',', Covariates)}){Size}";
}
