using Hicr.Engine.Models.Core;
using Hicr.Engine.Numerics.LinearAlgebra;

namespace Hicr.Engine.Inference.Curves;

/// <summary>
/// A weighted sum of people's <see cref="PersonHazards"/> at the nodes of a grid.
/// At its start everybody survives, so each survival starts at the total weight.
/// </summary>
internal sealed class HazardSum(TimeGrid grid, int risks)
{
    private const int RowsPerRisk = 3;

    private readonly int nodes = grid.Nodes.Length;

    // One array holds all the rows, so that a sum is cleared or added in one pass.
    private readonly double[] sums = new double[(1 + RowsPerRisk * risks) * grid.Nodes.Length];

    public TimeGrid Grid => grid;

    public int Risks => risks;

    public Span<double> Survival => Row(0);

    public Span<double> EventDensity(int risk) => Row(1 + RowsPerRisk * risk);

    public Span<double> DecontaminatedSurvival(int risk) => Row(2 + RowsPerRisk * risk);

    public Span<double> DecontaminatedDensity(int risk) => Row(3 + RowsPerRisk * risk);

    public void Clear() => Array.Clear(sums);

    public void Add(HazardSum other) => Vectors.AddScaled(other.sums, 1, sums);

    public void Add(PersonHazards person, double weight)
    {
        Vectors.AddScaled(person.Survival, weight, Survival);
        for (var r = 0; r < risks; r++)
        {
            Vectors.AddScaled(person.EventDensity[r], weight, EventDensity(r));
            Vectors.AddScaled(person.DecontaminatedSurvival[r], weight, DecontaminatedSurvival(r));
            Vectors.AddScaled(person.DecontaminatedDensity[r], weight, DecontaminatedDensity(r));
        }
    }

    private Span<double> Row(int row) => sums.AsSpan(row * nodes, nodes);
}
