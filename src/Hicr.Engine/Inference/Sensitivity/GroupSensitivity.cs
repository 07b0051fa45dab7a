using Hicr.Engine.Frame.Cohorts;
using Hicr.Engine.Inference.Curves;
using Hicr.Engine.Inference.ErrorBars;
using Hicr.Engine.Numerics.LinearAlgebra;

namespace Hicr.Engine.Inference.Sensitivity;

/// <summary>How one group's decontaminated survival depends on the tie that is assumed between its risks.</summary>
internal sealed class GroupSensitivity
{
    /// <summary>In a larger group, the change that a tie makes is taken from a thinning of this size.</summary>
    public const int CurvePeople = 4096;

    private readonly FittedModel fitted;
    private readonly CurveSet independent;
    private readonly Thinning members;
    private readonly Thinning bandMembers;
    private readonly TimeGrid grid;

    // What the thinning misses of the curves without a tie, as [risk][time]. It misses much the same with one.
    private readonly double[][] thinningErrors;

    /// <param name="fitted">A model with classes, of which there may be just one.</param>
    /// <param name="cohort">The people, on the model's scaling.</param>
    /// <param name="group">Which of them.</param>
    /// <param name="independent">Their curves without a tie, at rising times.</param>
    /// <param name="curvePeople">The size of the thinning.</param>
    public GroupSensitivity(
        FittedModel fitted,
        Cohort cohort,
        Population group,
        CurveSet independent,
        int curvePeople = CurvePeople
    )
    {
        this.fitted = fitted;
        this.independent = independent;
        var lastTime = independent.Times[^1];
        members = Thinning.Select(fitted, cohort, group, lastTime, curvePeople);
        bandMembers = Thinning.Select(fitted, cohort, group, lastTime, GroupCurves.BandPeople);
        var depth = GroupCurves.GridDepth(fitted, bandMembers, latentClass: null);
        grid = new TimeGrid(fitted.Model.Shape, independent.Times, depth);
        thinningErrors = ThinningErrors();
    }

    /// <summary>Peterson's (1976) lower bound: whoever met another risk would have met this one at once.</summary>
    public static double WorstCase(CurveSet curves, int time) => curves.Survival[time];

    /// <summary>His upper bound: none of them would ever have met it.</summary>
    public static double BestCase(CurveSet curves, int risk, int time) =>
        1 - curves[CurveKind.CumulativeIncidence, risk, time];

    /// <summary>The curves with their bands, as [copula][risk][time].</summary>
    public Estimate[][][] Curves(IReadOnlyList<FrankCopula> copulas, Cores cores)
    {
        var tied = new TiedSurvival(fitted.Model, grid, members, copulas);
        var survival = tied.At(fitted.Point);
        var variances = Variances(copulas, cores);

        var curves = new Estimate[copulas.Count][][];
        for (var copula = 0; copula < curves.Length; copula++)
        {
            curves[copula] = new Estimate[fitted.Model.Shape.Risks][];
            for (var risk = 0; risk < curves[copula].Length; risk++)
            {
                curves[copula][risk] = new Estimate[grid.Times.Length];
                for (var time = 0; time < grid.Times.Length; time++)
                {
                    var index = tied.IndexOf(copula, risk, time);
                    var value = Corrected(survival[index], risk, time);
                    curves[copula][risk][time] = WithBand(value, variances?[index], time);
                }
            }
        }
        return curves;
    }

    /// <summary>One value of one curve, without its band.</summary>
    public double Survival(double tau, int risk, int time)
    {
        if (tau == 0)
            return independent[CurveKind.DecontaminatedSurvival, risk, time];

        var tied = new TiedSurvival(fitted.Model, grid, members, [new FrankCopula(tau)]);
        return Corrected(tied.At(fitted.Point)[tied.IndexOf(0, risk, time)], risk, time);
    }

    private double[][] ThinningErrors()
    {
        var hazards = fitted.Model.Hazards(fitted.Point, grid.Times);
        var errors = Vectors.Zeros(fitted.Model.Shape.Risks, grid.Times.Length);
        var totalWeight = members.Weights.Sum();
        foreach (var (person, weight) in members.People.Zip(members.Weights))
        {
            hazards.Evaluate(person);
            for (var risk = 0; risk < errors.Length; risk++)
                Vectors.AddScaled(hazards.DecontaminatedSurvival[risk], -weight / totalWeight, errors[risk]);
        }

        for (var risk = 0; risk < errors.Length; risk++)
        {
            for (var time = 0; time < grid.Times.Length; time++)
                errors[risk][time] += independent[CurveKind.DecontaminatedSurvival, risk, time];
        }
        return errors;
    }

    /// <summary>
    /// The bounds hold whatever the tie, so they also trim the small errors of thinning and quadrature.
    /// </summary>
    private double Corrected(double survival, int risk, int time)
    {
        var corrected = survival + thinningErrors[risk][time];
        return Math.Min(Math.Max(corrected, WorstCase(independent, time)), BestCase(independent, risk, time));
    }

    private Estimate WithBand(double survival, double? variance, int time)
    {
        // At the start nobody has had an event, whatever the parameters.
        if (variance is not null && grid.Times[time] <= grid.Start)
            return new Estimate(survival, survival, survival);
        return CurveSet.WithVariance(CurveKind.DecontaminatedSurvival, survival, variance ?? double.NaN);
    }

    /// <summary>
    /// The delta method on the scale of the other bands, log(−log S). Null if there are no error bars.
    /// </summary>
    private double[]? Variances(IReadOnlyList<FrankCopula> copulas, Cores cores)
    {
        if (fitted.Covariance is null)
            return null;

        return DeltaMethod.Variances(fitted, groups: 1, (point, _) => Transformed(point), cores)[0];

        double[] Transformed(double[] point)
        {
            var survival = new TiedSurvival(fitted.Model, grid, bandMembers, copulas).At(point);
            return Array.ConvertAll(survival, value => CurveSet.Transform(CurveKind.DecontaminatedSurvival, value));
        }
    }
}
