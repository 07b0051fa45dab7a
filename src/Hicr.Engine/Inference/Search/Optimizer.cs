namespace Hicr.Engine.Inference.Search;

internal enum Optimizer
{
    Gradient,
    NelderMead,
}
