namespace Hicr.Engine.Numerics.AutoDiff;

/// <summary>
/// One recorded step of a <see cref="Tape"/>. The values and the adjoints are laid out alike: each variable has
/// a column of one block, which starts at its <see cref="Variable.Offset"/>.
/// </summary>
internal abstract unsafe class TapeStep
{
    /// <summary>Works out this step's result from its arguments.</summary>
    public abstract void Forward(double* values);

    /// <summary>The chain rule: adjoint(argument) += adjoint(result)·∂result/∂argument, for each argument.</summary>
    public abstract void Backward(double* values, double* adjoints);
}
