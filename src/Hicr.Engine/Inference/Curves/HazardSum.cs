using Hicr.Engine.Models.Core;
using Hicr.Engine.Numerics.LinearAlgebra;

namespace Hicr.Engine.Inference.Curves;

/// <summary>People's survival and densities on a grid, added up, and the curves that follow from them.</summary>
internal sealed class HazardSum(TimeGrid grid, int risks)
{
    // Below this a survival nears the floor of Lanes.Exp, and a density over it means nothing.
    private const double Underflow = 1e-100;
    private readonly int nodes = grid.Nodes.Length;

    // Survival; then for each risk the event density, the decontaminated survival and its density.
    private readonly double[] sums = new double[(1 + 3 * risks) * grid.Nodes.Length];

    public void Clear() => Array.Clear(sums);

    public void Add(HazardSum other) => Vectors.AddScaled(other.sums, 1, sums);

    public void Add(PersonHazards person, double weight)
    {
        Vectors.AddScaled(person.Survival, weight, Row(0));
        for (var r = 0; r < risks; r++)
        {
            Vectors.AddScaled(person.EventDensity[r], weight, Row(1 + 3 * r));
            Vectors.AddScaled(person.DecontaminatedSurvival[r], weight, Row(2 + 3 * r));
            Vectors.AddScaled(person.DecontaminatedDensity[r], weight, Row(3 + 3 * r));
        }
    }

    /// <summary>
    /// The fall of overall survival across an interval is known exactly, so quadrature only shares it out among the risks.
    /// Incidences and survival therefore add to 1, and no hazard is too large.
    /// </summary>
    /// <param name="baseHazard">λ as [risk][node], or null if these people share none.</param>
    public CurveSet Curves(double[][]? baseHazard)
    {
        var ends = nodes / 2 + 1;
        double[] incidence = new double[risks * ends],
            crude = new double[risks * ends],
            densities = new double[risks],
            hazards = new double[risks];
        var survival = Row(0);
        for (var end = 1; end < ends; end++)
        {
            var (allDensities, allHazards) = Shares(2 * end - 2, densities, hazards);
            double before = survival[2 * end - 2],
                after = survival[2 * end];
            double fall = Math.Max(0, before - after) / survival[0],
                logFall = after > Underflow ? Math.Max(0, Math.Log(before / after)) : double.NaN;
            for (int r = 0, place = end; r < risks; r++, place += ends)
            {
                incidence[place] = incidence[place - 1] + (allDensities > 0 ? fall * (densities[r] / allDensities) : 0);
                var rise =
                    risks == 1 || double.IsNaN(logFall) ? logFall
                    : allHazards > 0 ? logFall * (hazards[r] / allHazards)
                    : 0;
                // A crude survival that is 0 to any precision stays so, even where its hazard can no longer be computed.
                crude[place] =
                    double.IsNaN(rise) && (risks == 1 || crude[place - 1] > 40)
                        ? double.PositiveInfinity
                        : crude[place - 1] + rise;
            }
        }

        var curves = new CurveSet(grid.Times, risks, grid.Origin);
        for (var t = 0; t < grid.Times.Length; t++)
        {
            var (end, node) = (grid.Places[t], 2 * grid.Places[t]);
            curves.Survival[t] = Math.Min(1, survival[node] / survival[0]);
            for (var r = 0; r < risks; r++)
            {
                var alone = Row(2 + 3 * r);
                curves[CurveKind.DecontaminatedSurvival, r, t] = Math.Min(1, alone[node] / alone[0]);
                curves[CurveKind.CrudeSurvival, r, t] = Math.Exp(-crude[r * ends + end]);
                curves[CurveKind.CumulativeIncidence, r, t] = Math.Min(1, incidence[r * ends + end]);
                curves[CurveKind.DecontaminatedHazard, r, t] = Hazard(Row(3 + 3 * r), alone, node);
                curves[CurveKind.CrudeHazard, r, t] = Hazard(Row(1 + 3 * r), survival, node);
                curves[CurveKind.BaseHazard, r, t] = baseHazard?[r][node] ?? double.NaN;
                curves[CurveKind.SurvivalGap, r, t] =
                    curves[CurveKind.CrudeSurvival, r, t] - curves[CurveKind.DecontaminatedSurvival, r, t];
            }
        }

        return curves;
    }

    private static double Hazard(Span<double> density, Span<double> survival, int node) =>
        survival[node] > Underflow ? density[node] / survival[node] : double.NaN;

    /// <summary>Each risk's integrals of density and of crude hazard over the interval from a node, up to a common factor, and their totals.</summary>
    private (double, double) Shares(int node, double[] densities, double[] hazards)
    {
        // Simpson's rule in log time. The first interval has no such scale, and takes its middle unless nobody is left there.
        var survival = Row(0);
        double from = grid.Nodes[node] - grid.Origin,
            middle = grid.Nodes[node + 1] - grid.Origin,
            to = grid.Nodes[node + 2] - grid.Origin;
        var sixth = node > 0 ? Math.Log(to / from) / 6 : 0;
        var (a, b, c) =
            node > 0 ? (sixth * from, 4 * sixth * middle, sixth * to)
            : survival[1] > Underflow ? (0, to, 0)
            : (to, 0.0, 0.0);
        double allDensities = 0,
            allHazards = 0;
        for (var r = 0; r < risks; r++)
        {
            // The decontaminated hazard has the same base hazard and a known integral, so the rule's error on it is divided out.
            Span<double> density = Row(1 + 3 * r),
                alone = Row(2 + 3 * r);
            var correction = Math.Log(alone[node] / alone[node + 2]) / Integral(Row(3 + 3 * r), alone);
            if (!(correction is > 0.5 and < 2 && alone[node + 2] < alone[node] * (1 - 1e-7)))
                correction = 1;
            allDensities += densities[r] =
                correction * (a * density[node] + b * density[node + 1] + c * density[node + 2]);
            allHazards += hazards[r] = correction * Integral(density, survival);
        }

        return (allDensities, allHazards);

        double Integral(Span<double> density, Span<double> left) =>
            a * Hazard(density, left, node) + b * Hazard(density, left, node + 1) + c * Hazard(density, left, node + 2);
    }

    private Span<double> Row(int row) => sums.AsSpan(row * nodes, nodes);
}
