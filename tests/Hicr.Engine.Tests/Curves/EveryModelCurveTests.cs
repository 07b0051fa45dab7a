using Hicr.Engine.Frame.Cohorts;
using Hicr.Engine.Inference.Curves;
using Hicr.Engine.Inference.ErrorBars;
using Hicr.Engine.Models.Catalog;
using Hicr.Engine.Tests.Likelihood;
using static Hicr.Engine.Inference.Curves.CurveKind;

namespace Hicr.Engine.Tests.Curves;

/// <summary>What the curves of every model in the catalogue must do.</summary>
public sealed class EveryModelCurveTests
{
    public static TheoryData<string> Models => [.. ModelCatalog.All.Select(family => family.Name)];

    public static TheoryData<string> ModelsWithClasses =>
        [.. ModelCatalog.All.Where(family => family.HasClasses).Select(family => family.Name)];

    [Theory]
    [MemberData(nameof(Models))]
    public void Curves_are_monotone_probabilities_that_add_to_one(string model) =>
        RandomCase
            .Generator(model)
            .Check(20, one =>
            {
                var (cohort, fitted, times) = Build(one);
                Population[] populations =
                [
                    Population.Everybody,
                    Population.Everybody with
                    {
                        LatentClass = one.Cell.Classes - 1,
                    },
                ];
                foreach (
                    var curves in GroupCurves
                        .Compute(fitted, cohort, populations, times, Cores.One)
                        .Concat(PersonCurves.Predict(fitted, cohort, times, Cores.One))
                )
                {
                    for (var t = 0; t < times.Length; t++)
                    {
                        Assert.Equal(
                            1,
                            curves.Survival[t]
                                + Enumerable.Range(0, one.Risks).Sum(r => curves[CumulativeIncidence, r, t]),
                            1e-12
                        );
                        for (var r = 0; r < one.Risks; r++)
                        {
                            Assert.InRange(
                                curves[DecontaminatedSurvival, r, t],
                                t == 0 ? 1 : 0,
                                t == 0 ? 1 : curves[DecontaminatedSurvival, r, t - 1]
                            );
                            Assert.InRange(
                                curves[CumulativeIncidence, r, t],
                                t == 0 ? 0 : curves[CumulativeIncidence, r, t - 1],
                                t == 0 ? 0 : 1
                            );
                            if (curves.Survival[t] > 1e-99)
                                Assert.InRange(
                                    curves[CrudeSurvival, r, t],
                                    t == 0 ? 1 : 0,
                                    t == 0 ? 1 : curves[CrudeSurvival, r, t - 1]
                                );
                        }
                    }
                }
            });

    [Theory]
    [MemberData(nameof(ModelsWithClasses))]
    public void With_one_class_a_persons_crude_curves_are_the_decontaminated_ones(string model) =>
        RandomCase
            .Generator(model)
            .Check(20, one =>
            {
                var (cohort, fitted, times) = Build(one with { Cell = one.Cell with { Classes = 1 } });
                foreach (var curves in PersonCurves.Predict(fitted, cohort, times, Cores.One))
                {
                    foreach (var (r, t) in Places(one.Risks, times.Length))
                    {
                        Assert.Equal(curves[DecontaminatedSurvival, r, t], curves[CrudeSurvival, r, t], 1e-9);
                        Assert.Equal(1, curves[CrudeHazard, r, t] / curves[DecontaminatedHazard, r, t], 1e-12);
                    }
                }
            });

    [Theory]
    [MemberData(nameof(Models))]
    public void The_cohort_is_the_mean_of_its_people_and_of_its_classes(string model) =>
        RandomCase
            .Generator(model)
            .Check(10, one =>
            {
                var (cohort, fitted, times) = Build(one);
                var all = CohortCurves.Compute(fitted, cohort, [], Cores.One);
                var (everybody, weights) = (all.Everybody.Fitted, fitted.Model.ClassWeights(fitted.Point, cohort));
                var people = PersonCurves.Predict(fitted, cohort, everybody.Times, Cores.One).ToList();
                foreach (var (r, t) in Places(one.Risks, everybody.Times.Length))
                {
                    foreach (
                        var (kind, tolerance) in new[] { (DecontaminatedSurvival, 1e-9), (CumulativeIncidence, 1e-4) }
                    )
                    {
                        Assert.Equal(people.Average(person => person[kind, r, t]), everybody[kind, r, t], tolerance);
                        if (all.Classes.Count > 0)
                            Assert.Equal(
                                all.Classes.Select((own, l) => weights[l] * own[kind, r, t]).Sum(),
                                everybody[kind, r, t],
                                tolerance
                            );
                    }
                }
            });

    [Theory]
    [MemberData(nameof(Models))]
    public void Bands_hold_their_curve_and_stay_in_range(string model) =>
        RandomCase
            .Generator(model)
            .Check(4, one =>
            {
                var (cohort, fitted, times) = Build(one with { Rows = 2, Covariates = Math.Min(one.Covariates, 1) });
                var size = fitted.Point.Length;
                double[][] diagonal =
                [
                    .. Enumerable
                        .Range(0, size)
                        .Select(i => Enumerable.Range(0, size).Select(j => i == j ? 0.05 : 0).ToArray()),
                ];
                fitted = fitted with { Covariance = new ParameterCovariance(diagonal) };
                var curves = GroupCurves.Compute(fitted, cohort, [Population.Everybody], times[..3], Cores.One)[0];
                foreach (var kind in Enum.GetValues<CurveKind>().Except([CurveKind.BaseHazard, SurvivalGap]))
                {
                    var (value, low, high) = curves.At(kind, 0, 1);
                    Assert.True(
                        0 <= low && low < value && value < high && (high <= 1 || kind > CumulativeIncidence),
                        $"{kind}: {low}, {value}, {high}"
                    );
                }
            });

    private static IEnumerable<(int Risk, int Time)> Places(int risks, int times) =>
        Enumerable.Range(0, risks).SelectMany(r => Enumerable.Range(0, times).Select(t => (r, t)));

    private static (Cohort, FittedModel, double[]) Build(RandomCase one)
    {
        var (cohort, objective, point) = (one with { Rows = 1 + (one.Rows - 1) % 12 }).Build();
        return (
            cohort,
            new FittedModel(objective.Model, point, null),
            [.. new[] { 0, 0.01, 0.3, 1, 2, 4 }.Select(time => cohort.Origin + time)]
        );
    }
}
