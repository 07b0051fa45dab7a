using Hicr.Engine.BaseHazards;

namespace Hicr.Engine.Planning;

/// <summary>One place in the grid: a model with L classes and K knot intervals on one baseline.</summary>
internal sealed record Cell(string Model, Baseline Baseline, int Classes, int Knots)
{
    public override string ToString() => $"{Model}/{Names.Of(Baseline)}/L{Classes}/K{Knots}";
}
