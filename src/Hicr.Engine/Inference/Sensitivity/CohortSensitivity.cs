using Hicr.Engine.Frame.Cohorts;
using Hicr.Engine.Inference.Curves;
using Hicr.Engine.Inference.ErrorBars;
using Hicr.Engine.Models.Mixtures;

namespace Hicr.Engine.Inference.Sensitivity;

/// <summary>A group's decontaminated survival under each assumed tie.</summary>
/// <param name="Group">The group, with its curves without a tie.</param>
/// <param name="Survival">As [τ][risk][time].</param>
/// <param name="Calculator">Gives the values under other ties. Null if no tie can be assumed.</param>
internal sealed record TiedGroup(ObservedGroup Group, Estimate[][][] Survival, GroupSensitivity? Calculator);

/// <summary>The groups that one column makes.</summary>
internal sealed record TiedSplit(string Column, IReadOnlyList<TiedGroup> Groups);

/// <summary>
/// The sensitivity analysis: every group's curves if the risks were tied after all. Each tie fits the data exactly as
/// well as none does, so it is assumed and never estimated.
/// </summary>
/// <param name="Taus">Kendall's τ of each tie, rising. It is just 0 if no tie can be assumed.</param>
/// <param name="Everybody">The whole cohort.</param>
/// <param name="Splits">Its groups.</param>
internal sealed record CohortSensitivity(
    IReadOnlyList<double> Taus,
    TiedGroup Everybody,
    IReadOnlyList<TiedSplit> Splits
)
{
    private const int MostTaus = 20;

    public static IReadOnlyList<double> DefaultTaus { get; } = [-0.25, 0, 0.25, 0.5];

    /// <summary>The ties in rising order, with 0 among them, since the others are read against it.</summary>
    /// <exception cref="InputException">One of them cannot be computed.</exception>
    public static double[] CheckTaus(IEnumerable<double> taus)
    {
        // Adding 0 turns −0 into 0.
        double[] rising = [.. taus.Append(0).Select(tau => tau + 0).Distinct().Order()];
        var areInRange = rising.All(tau => Math.Abs(tau) is 0 or (>= FrankCopula.LeastTau and <= FrankCopula.MaxTau));
        if (areInRange && rising.Length <= MostTaus)
            return rising;
        throw new InputException(
            $"--tau takes up to {MostTaus} numbers such as -0.25,0,0.25,0.5. Each is 0, or of a size from "
                + $"{FrankCopula.LeastTau} to {FrankCopula.MaxTau}."
        );
    }

    /// <param name="fitted">The model.</param>
    /// <param name="cohort">The people, on its scaling.</param>
    /// <param name="groupings">The splits of the cohort.</param>
    /// <param name="curves">The curves of the cohort and of those splits, without a tie.</param>
    /// <param name="taus">From <see cref="CheckTaus"/>.</param>
    /// <param name="cores">They change no number.</param>
    public static CohortSensitivity Compute(
        FittedModel fitted,
        Cohort cohort,
        IReadOnlyList<Grouping> groupings,
        CohortCurves curves,
        IReadOnlyList<double> taus,
        Cores cores
    )
    {
        // A tie is defined within a class, and takes two risks.
        var canBeTied = fitted.Model is MixtureModel && cohort.Risks.Count > 1;
        IReadOnlyList<double> assumed = canBeTied ? taus : [0];
        List<FrankCopula> copulas = [.. assumed.Where(tau => tau != 0).Select(tau => new FrankCopula(tau))];

        List<TiedSplit> splits = [];
        foreach (var (grouping, split) in groupings.Zip(curves.Splits))
            splits.Add(new TiedSplit(split.Column, [.. Population.FromGrouping(grouping).Zip(split.Groups, Tie)]));
        return new CohortSensitivity(assumed, Tie(Population.Everybody, curves.Everybody), splits);

        TiedGroup Tie(Population population, ObservedGroup group)
        {
            var independent = WithoutTie(group.Fitted, cohort.Risks.Count);
            if (copulas.Count == 0)
                return new TiedGroup(group, [independent], Calculator: null);

            var calculator = new GroupSensitivity(fitted, cohort, population, group.Fitted);
            List<Estimate[][]> survival = [.. calculator.Curves(copulas, cores)];
            survival.Insert(assumed.Count(tau => tau < 0), independent);
            return new TiedGroup(group, [.. survival], calculator);
        }
    }

    private static Estimate[][] WithoutTie(CurveSet curves, int risks)
    {
        var survival = new Estimate[risks][];
        for (var risk = 0; risk < risks; risk++)
        {
            survival[risk] = new Estimate[curves.Times.Length];
            for (var time = 0; time < curves.Times.Length; time++)
                survival[risk][time] = curves.At(CurveKind.DecontaminatedSurvival, risk, time);
        }
        return survival;
    }
}
