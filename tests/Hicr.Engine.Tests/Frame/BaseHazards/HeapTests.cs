using Hicr.Engine.Analyses.Results;
using Hicr.Engine.Analyses.Sweep;
using Hicr.Engine.Frame.BaseHazards;
using Hicr.Engine.Frame.Cohorts;
using Hicr.Engine.Frame.Shapes;
using Hicr.Engine.Inference.Curves;
using Hicr.Testing;

namespace Hicr.Engine.Tests.Frame.BaseHazards;

public sealed class HeapTests
{
    [Theory]
    [InlineData(0.0, 1, 1.0, true)]
    [InlineData(0.001, 5, 1.0, true)]
    [InlineData(0.001, 4, 1.0, false)]
    [InlineData(1.0, 50, 3.0, false)]
    [InlineData(1.0, 50, 3.1, true)]
    public void The_first_event_time_is_a_heap_if_it_is_0_or_shared_and_set_apart(
        double first,
        int tied,
        double next,
        bool isHeap
    )
    {
        // Somebody is censored at 0, which makes no heap.
        var cohort = People([(0, 0, 1), (first, 1, tied), (next, 1, 3)]);

        Assert.Equal(isHeap ? first : null, Heaps.Find(cohort));
    }

    [Theory]
    [InlineData(0.0)]
    [InlineData(0.0005)]
    public void A_stray_event_before_a_heap_joins_it(double stray)
    {
        var cohort = People([(stray, 1, 1), (0.001, 1, 29), (2, 1, 40), (5, 0, 30)]);
        var settings = new FitSettings
        {
            Classes = [1],
            Knots = [0],
            Baselines = [Baseline.Even],
        };

        var result = Plans.Fit(cohort, settings).Result;

        Assert.Equal(0.001, result.Heap!.Time);
        Assert.Equal([30], result.Heap.Events);
        Assert.Equal(30 / 85.0, result.Best.BaseHazards[0].Jump!.Value, tolerance: 1e-4);
    }

    [Fact]
    public void With_delayed_entry_the_gap_counts_from_the_first_entry()
    {
        var shifted = People([(50.001, 1, 5), (51, 1, 3)]);
        var entries = Array.ConvertAll(shifted.Time, _ => 50.0);

        Assert.Null(Heaps.Find(shifted));
        Assert.Equal(50.001, Heaps.Find(new Cohort(shifted.Time, shifted.Outcome, [], shifted.Risks, [], entries)));
    }

    [Fact]
    public void Knots_and_periods_leave_the_heap_out()
    {
        var cohort = People([(0.001, 1, 50), (1, 1, 1), (2, 1, 1), (3, 1, 1), (9, 0, 1)]);

        Assert.Equal([1, 3], Basis.FromCohort(cohort, Baseline.Quantile, knots: 1, heap: 0.001).KnotTimes);
        Assert.Equal([1, 2], Periods.FromCohort(cohort, heap: 0.001).Cuts);
    }

    /// <summary>
    /// With d events in the heap among n people, log L holds d·log J − J·(n − d/2), so J = d/(n − d/2) for one risk.
    /// With two, an event of either counts half in both.
    /// </summary>
    [Theory]
    [InlineData(0.0)]
    [InlineData(0.001)]
    public void Without_covariates_the_jumps_and_curves_follow_from_algebra(double heap)
    {
        var cohort = People([(heap, 1, 20), (heap, 2, 10), (2, 1, 10), (4, 2, 30), (5, 0, 30)]);
        var settings = new FitSettings
        {
            Classes = [1],
            Knots = [0],
            Baselines = [Baseline.Even],
        };
        var (result, fitted, _) = Plans.Fit(cohort, settings);

        double[] jumps = [20 / 85.0, 10 / 85.0];
        var timeAtRisk = 30 * heap + 2 * 10 + 4 * 30 + 5 * 30;
        double[] rates = [10 / timeAtRisk, 30 / timeAtRisk];
        Assert.Equal(2, result.Format);
        Assert.Equal([20, 10], result.Heap!.Events);
        Assert.Equal(4, result.Best.Parameters);
        Assert.Contains(result.Warnings, warning => warning.Code == "large-heap");

        // Curves have dropped by the heap's own time. Within it, the risks share the fall by their jumps.
        var curves = GroupCurves.Compute(fitted, cohort, [Population.Everybody], [heap, 3], Cores.One)[0];
        var before = Math.Exp(-rates.Sum() * heap);
        var after = before * Math.Exp(-jumps.Sum());
        for (var risk = 0; risk < 2; risk++)
        {
            Assert.Equal(jumps[risk], result.Best.BaseHazards[risk].Jump!.Value, 1e-6);
            Assert.Equal(rates[risk], result.Best.BaseHazards[risk].Xi.Single(), 1e-6);

            var share = rates[risk] / rates.Sum();
            var atHeap = share * (1 - before) + jumps[risk] / jumps.Sum() * (before - after);
            var later = share * after * (1 - Math.Exp(-rates.Sum() * (3 - heap)));
            Assert.Equal(atHeap, curves[CurveKind.CumulativeIncidence, risk, 0], 1e-6);
            Assert.Equal(atHeap + later, curves[CurveKind.CumulativeIncidence, risk, 1], 1e-6);
            Assert.Equal(Math.Exp(-jumps[risk] - 3 * rates[risk]), curves[CurveKind.CrudeSurvival, risk, 1], 1e-6);
            Assert.Equal(rates[risk], curves[CurveKind.CrudeHazard, risk, 0], 1e-6);

            var band = curves.At(CurveKind.DecontaminatedSurvival, risk, 0);
            Assert.Equal(Math.Exp(-jumps[risk] - heap * rates[risk]), band.Value, 1e-6);
            Assert.True(band.Low < band.Value - 0.01 && band.High > band.Value + 0.01);
        }
    }

    [Fact]
    public void A_small_heap_is_named_without_a_warning()
    {
        var cohort = People([(0, 1, 5), (2, 1, 20), (4, 1, 25), (5, 0, 30)]);
        var result = Plans.Fit(cohort, new FitSettings { Classes = [1], Knots = [0] }).Result;

        Assert.Equal("5 of the 50 events (10%) happened at once, at time = 0.", result.Heap!.Describe(result.Data));
        Assert.DoesNotContain(result.Warnings, warning => warning.Code == "large-heap");
    }

    [Fact]
    public void Events_at_time_0_make_a_class_only_without_the_jump()
    {
        var exact = Simulated.Draw(Simulated.OneClass(0.1, 0.5) with { Rows = 1000, EndOfTrial = 30 }, seed: 1);
        var times = Array.ConvertAll(exact.Time, Math.Floor);
        var cohort = new Cohort(times, exact.Outcome, exact.Z, exact.Risks, exact.Covariates);
        var settings = new FitSettings
        {
            Classes = [1, 2],
            Knots = [2],
            Baselines = [Baseline.Quantile],
            Restarts = 6,
        };
        var withoutJump = new SweepPlan(settings, cohort.Rows, heap: null);

        Assert.Equal(2, withoutJump.Outcome(Plans.Run(withoutJump, cohort, settings.ForItems())).Winner.Cell.Classes);
        Assert.Equal(ClassEvidence.None, Plans.Fit(cohort, settings).Result.Verdict!.Classes);
    }

    private static Cohort People((double Time, int Outcome, int Count)[] groups)
    {
        var people = groups.SelectMany(group => Enumerable.Repeat(group, group.Count)).ToArray();
        string[] risks = [.. Enumerable.Range(1, people.Max(person => person.Outcome)).Select(risk => $"{risk}")];
        return new Cohort(
            [.. people.Select(person => person.Time)],
            [.. people.Select(person => person.Outcome)],
            [],
            risks,
            []
        );
    }
}
