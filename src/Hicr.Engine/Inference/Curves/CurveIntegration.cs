namespace Hicr.Engine.Inference.Curves;

/// <summary>
/// Turns survival and densities on a grid into curves. Two need an integral: the cumulative incidence ∫ f_r of the
/// event density, and the crude cumulative hazard ∫ f_r/S.
/// </summary>
/// <remarks>
/// Summed over the risks, both are known exactly: they are the falls in S and in log S. So quadrature only shares
/// each interval's fall among the risks. Incidences and survival then add to 1, and no hazard is too large.
/// </remarks>
internal static class CurveIntegration
{
    // Below this a survival nears the floor of Lanes.Exp, and a density over it means nothing.
    private const double Underflow = 1e-100;

    // Past this cumulative hazard, survival is 0 to any precision that is printed.
    private const double CertainEventHazard = 40;

    // A smaller relative fall in survival is mostly rounding, and cannot correct the quadrature.
    private const double LeastMeasurableFall = 1e-7;

    // A correction by a larger factor, up or down, is not believed.
    private const double MaxCorrection = 2;

    /// <param name="sum">The people.</param>
    /// <param name="baseHazard">λ as [risk][node], or null if these people share none.</param>
    public static CurveSet ToCurves(HazardSum sum, double[][]? baseHazard)
    {
        var grid = sum.Grid;
        var risks = sum.Risks;
        var survival = sum.Survival;
        var (incidence, crudeCumulativeHazard) = Integrate(sum);

        var curves = new CurveSet(grid.Times, risks, grid.Start);
        for (var t = 0; t < grid.Times.Length; t++)
        {
            var intervals = grid.IntervalsUpTo[t];
            var node = 2 * intervals;
            curves.Survival[t] = Math.Min(1, survival[node] / survival[0]);
            for (var r = 0; r < risks; r++)
            {
                var survivalAlone = sum.DecontaminatedSurvival(r);
                var decontaminated = Math.Min(1, survivalAlone[node] / survivalAlone[0]);
                var crude = Math.Exp(-crudeCumulativeHazard[intervals * risks + r]);
                curves[CurveKind.DecontaminatedSurvival, r, t] = decontaminated;
                curves[CurveKind.CrudeSurvival, r, t] = crude;
                curves[CurveKind.SurvivalGap, r, t] = crude - decontaminated;
                curves[CurveKind.CumulativeIncidence, r, t] = Math.Min(1, incidence[intervals * risks + r]);
                curves[CurveKind.DecontaminatedHazard, r, t] = Hazard(
                    sum.DecontaminatedDensity(r),
                    survivalAlone,
                    node
                );
                curves[CurveKind.CrudeHazard, r, t] = Hazard(sum.EventDensity(r), survival, node);
                curves[CurveKind.BaseHazard, r, t] = baseHazard?[r][node] ?? double.NaN;
            }
        }

        return curves;
    }

    /// <summary>Both integrals, as [number of intervals passed][risk], flattened.</summary>
    private static (double[] Incidence, double[] CrudeCumulativeHazard) Integrate(HazardSum sum)
    {
        var risks = sum.Risks;
        var survival = sum.Survival;
        var intervals = sum.Grid.Intervals;
        var incidence = new double[(intervals + 1) * risks];
        var cumulativeHazard = new double[(intervals + 1) * risks];
        var densityIntegrals = new double[risks];
        var hazardIntegrals = new double[risks];
        for (var interval = 0; interval < intervals; interval++)
        {
            var node = 2 * interval;
            IntegrateInterval(sum, node, densityIntegrals, hazardIntegrals);
            var totalDensity = Total(densityIntegrals);
            var totalHazard = Total(hazardIntegrals);

            var before = survival[node];
            var after = survival[node + 2];
            var fall = Math.Max(0, before - after) / survival[0];
            var logFall = after > Underflow ? Math.Max(0, Math.Log(before / after)) : double.NaN;
            for (var r = 0; r < risks; r++)
            {
                var start = interval * risks + r;
                var end = start + risks;
                incidence[end] = incidence[start] + Share(fall, densityIntegrals[r], totalDensity);

                var takesWholeFall = risks == 1 || double.IsNaN(logFall);
                var rise = takesWholeFall ? logFall : Share(logFall, hazardIntegrals[r], totalHazard);

                // Once survival underflows the rise is unknown. Crude survival is then 0 if this is the only risk, or
                // if it was as good as 0 already.
                var isExtinct = double.IsNaN(rise) && (risks == 1 || cumulativeHazard[start] > CertainEventHazard);
                cumulativeHazard[end] = isExtinct ? double.PositiveInfinity : cumulativeHazard[start] + rise;
            }
        }

        return (incidence, cumulativeHazard);
    }

    /// <summary>Each risk's integrals of density and of crude hazard over the interval from a node.</summary>
    private static void IntegrateInterval(HazardSum sum, int node, double[] densityIntegrals, double[] hazardIntegrals)
    {
        var survival = sum.Survival;
        var rule = RuleFrom(sum, node);
        for (var r = 0; r < densityIntegrals.Length; r++)
        {
            var density = sum.EventDensity(r);
            var correction = Correction(sum, r, rule);
            densityIntegrals[r] = correction * rule.Integrate(density);
            hazardIntegrals[r] = correction * rule.IntegrateHazard(density, survival);
        }
    }

    private static Rule RuleFrom(HazardSum sum, int node)
    {
        var grid = sum.Grid;
        if (grid.Nodes[node] > grid.Origin)
            return SimpsonsRule(grid, node);
        if (grid.Nodes[node] == grid.Origin)
            return FirstRule(sum, node);

        // Within a jump at the origin, Simpson's rule is in plain time.
        var sixth = (grid.Nodes[node + 2] - grid.Nodes[node]) / 6;
        return new Rule(node, sixth, 4 * sixth, sixth);
    }

    /// <summary>
    /// Simpson's rule in log time, with t counted from the origin: over [a, b] with the geometric middle m,
    /// ∫ f dt ≈ log(b/a)/6 · (a·f(a) + 4·m·f(m) + b·f(b)).
    /// </summary>
    private static Rule SimpsonsRule(TimeGrid grid, int node)
    {
        var start = grid.Nodes[node] - grid.Origin;
        var middle = grid.Nodes[node + 1] - grid.Origin;
        var end = grid.Nodes[node + 2] - grid.Origin;
        var sixth = Math.Log(end / start) / 6;
        return new Rule(node, sixth * start, 4 * sixth * middle, sixth * end);
    }

    /// <summary>The first interval has no log time. It takes the midpoint rule, if anybody is left there.</summary>
    private static Rule FirstRule(HazardSum sum, int node)
    {
        var width = sum.Grid.Nodes[node + 2] - sum.Grid.Origin;
        if (sum.Survival[node + 1] > Underflow)
            return new Rule(node, StartWeight: 0, MiddleWeight: width, EndWeight: 0);
        return new Rule(node, StartWeight: width, MiddleWeight: 0, EndWeight: 0);
    }

    /// <summary>
    /// The exact integral of the decontaminated hazard, log(S̃(a)/S̃(b)), over the rule's. The risk's other curves
    /// have the same base hazard, so the rule errs on them by much the same factor.
    /// </summary>
    private static double Correction(HazardSum sum, int risk, in Rule rule)
    {
        var survival = sum.DecontaminatedSurvival(risk);
        var before = survival[rule.Node];
        var after = survival[rule.Node + 2];
        var correction = Math.Log(before / after) / rule.IntegrateHazard(sum.DecontaminatedDensity(risk), survival);
        var isMeasurable = after < before * (1 - LeastMeasurableFall);
        return isMeasurable && correction is > 1 / MaxCorrection and < MaxCorrection ? correction : 1;
    }

    private static double Share(double whole, double part, double total) => total > 0 ? whole * (part / total) : 0;

    private static double Hazard(ReadOnlySpan<double> density, ReadOnlySpan<double> survival, int node) =>
        survival[node] > Underflow ? density[node] / survival[node] : double.NaN;

    private static double Total(double[] values)
    {
        double total = 0;
        foreach (var value in values)
            total += value;
        return total;
    }

    /// <summary>A quadrature rule on the interval whose start, middle and end are three nodes in a row.</summary>
    private readonly record struct Rule(int Node, double StartWeight, double MiddleWeight, double EndWeight)
    {
        public double Integrate(ReadOnlySpan<double> values) =>
            StartWeight * values[Node] + MiddleWeight * values[Node + 1] + EndWeight * values[Node + 2];

        public double IntegrateHazard(ReadOnlySpan<double> density, ReadOnlySpan<double> survival) =>
            StartWeight * Hazard(density, survival, Node)
            + MiddleWeight * Hazard(density, survival, Node + 1)
            + EndWeight * Hazard(density, survival, Node + 2);
    }
}
