using Hicr.Engine.Frame.Cohorts;
using Hicr.Engine.Inference.Curves;
using Hicr.Engine.Inference.ErrorBars;
using Hicr.Engine.Models.Catalog;
using Hicr.Engine.Tests.Models.Likelihood;
using static Hicr.Engine.Inference.Curves.CurveKind;

namespace Hicr.Engine.Tests.Inference.Curves;

/// <summary>What the curves of every model in the catalogue must do.</summary>
public sealed class EveryModelCurveTests
{
    public static TheoryData<string> Models => [.. ModelCatalog.All.Select(family => family.Name)];

    public static TheoryData<string> ModelsWithClasses =>
        [.. ModelCatalog.All.Where(family => family.HasClasses).Select(family => family.Name)];

    [Theory]
    [MemberData(nameof(Models))]
    public void Curves_are_monotone_probabilities_that_add_to_one(string model) =>
        RandomCase.Generator(model).Check(20, CheckProbabilities);

    [Theory]
    [MemberData(nameof(ModelsWithClasses))]
    public void With_one_class_a_persons_crude_curves_are_the_decontaminated_ones(string model) =>
        RandomCase.Generator(model).Check(20, CheckOneClass);

    [Theory]
    [MemberData(nameof(Models))]
    public void The_cohort_is_the_mean_of_its_people_and_of_its_classes(string model) =>
        RandomCase.Generator(model).Check(10, CheckMeans);

    [Theory]
    [MemberData(nameof(Models))]
    public void Bands_hold_their_curve_and_stay_in_range(string model) =>
        RandomCase.Generator(model).Check(4, CheckBands);

    private static void CheckProbabilities(RandomCase example)
    {
        var (cohort, fitted, times) = Build(example);
        Population[] populations = [Population.Everybody, Population.InClass(example.Cell.Classes - 1)];
        var ofGroups = GroupCurves.Compute(fitted, cohort, populations, times, Cores.One);
        var ofPeople = PersonCurves.Predict(fitted, cohort, times, Cores.One);
        foreach (var curves in ofGroups.Concat(ofPeople))
        {
            for (var t = 0; t < times.Length; t++)
            {
                var anyEvent = Enumerable.Range(0, example.Risks).Sum(r => curves[CumulativeIncidence, r, t]);
                Assert.Equal(1, curves.Survival[t] + anyEvent, 1e-12);
            }

            for (var r = 0; r < example.Risks; r++)
                AssertMonotone(curves, r);
        }
    }

    private static void AssertMonotone(CurveSet curves, int r)
    {
        Assert.Equal(1, curves[DecontaminatedSurvival, r, 0]);
        Assert.Equal(1, curves[CrudeSurvival, r, 0]);
        Assert.Equal(0, curves[CumulativeIncidence, r, 0]);
        for (var t = 1; t < curves.Times.Length; t++)
        {
            Assert.InRange(curves[DecontaminatedSurvival, r, t], 0, curves[DecontaminatedSurvival, r, t - 1]);
            Assert.InRange(curves[CumulativeIncidence, r, t], curves[CumulativeIncidence, r, t - 1], 1);

            // Once nobody is left there is no crude hazard.
            if (curves.Survival[t] > 1e-99)
                Assert.InRange(curves[CrudeSurvival, r, t], 0, curves[CrudeSurvival, r, t - 1]);
        }
    }

    private static void CheckOneClass(RandomCase example)
    {
        var (cohort, fitted, times) = Build(example with { Cell = example.Cell with { Classes = 1 } });
        foreach (var curves in PersonCurves.Predict(fitted, cohort, times, Cores.One))
        {
            foreach (var (r, t) in RisksAndTimes(example.Risks, times.Length))
            {
                Assert.Equal(curves[DecontaminatedSurvival, r, t], curves[CrudeSurvival, r, t], 1e-9);
                Assert.Equal(1, curves[CrudeHazard, r, t] / curves[DecontaminatedHazard, r, t], 1e-12);
            }
        }
    }

    private static void CheckMeans(RandomCase example)
    {
        var (cohort, fitted, _) = Build(example);
        var all = CohortCurves.Compute(fitted, cohort, [], Cores.One);
        var everybody = all.Everybody.Fitted;
        var people = PersonCurves.Predict(fitted, cohort, everybody.Times, Cores.One).ToList();
        var weights = fitted.Model.ClassWeights(fitted.Point, cohort);
        AssertMeans(DecontaminatedSurvival, 1e-9);
        AssertMeans(CumulativeIncidence, 1e-4);

        void AssertMeans(CurveKind kind, double tolerance)
        {
            foreach (var (r, t) in RisksAndTimes(example.Risks, everybody.Times.Length))
            {
                Assert.Equal(people.Average(person => person[kind, r, t]), everybody[kind, r, t], tolerance);
                if (all.Classes.Count == 0)
                    continue;

                var meanOfClasses = all.Classes.Select((curves, l) => weights[l] * curves[kind, r, t]).Sum();
                Assert.Equal(meanOfClasses, everybody[kind, r, t], tolerance);
            }
        }
    }

    private static void CheckBands(RandomCase example)
    {
        var (cohort, fitted, times) = Build(example with { Rows = 2, Covariates = Math.Min(example.Covariates, 1) });
        var size = fitted.Point.Length;
        var diagonal = new double[size][];
        for (var i = 0; i < size; i++)
        {
            diagonal[i] = new double[size];
            diagonal[i][i] = 0.05;
        }
        fitted = fitted with { Covariance = new ParameterCovariance(diagonal) };

        var curves = GroupCurves.Compute(fitted, cohort, [Population.Everybody], times[..3], Cores.One)[0];
        CurveKind[] probabilities = [DecontaminatedSurvival, CrudeSurvival, CumulativeIncidence];
        CurveKind[] hazards = [DecontaminatedHazard, CrudeHazard];
        foreach (var kind in probabilities.Concat(hazards))
        {
            var (value, low, high) = curves.At(kind, risk: 0, time: 1);
            var ceiling = probabilities.Contains(kind) ? 1 : double.PositiveInfinity;
            Assert.True(0 <= low && low < value && value < high && high <= ceiling, $"{kind}: {low}, {value}, {high}");
        }
    }

    private static IEnumerable<(int Risk, int Time)> RisksAndTimes(int risks, int times) =>
        Enumerable.Range(0, risks).SelectMany(r => Enumerable.Range(0, times).Select(t => (r, t)));

    /// <summary>The case with at most twelve rows, and times that start at its origin.</summary>
    private static (Cohort Cohort, FittedModel Fitted, double[] Times) Build(RandomCase example)
    {
        var small = example with { Rows = 1 + (example.Rows - 1) % 12 };
        var (cohort, objective, point) = small.Build();
        double[] sinceOrigin = [0, 0.01, 0.3, 1, 2, 4];
        var times = Array.ConvertAll(sinceOrigin, time => cohort.Origin + time);
        return (cohort, new FittedModel(objective.Model, point, null), times);
    }
}
