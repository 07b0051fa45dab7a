using CsCheck;
using Hicr.Engine.Analyses.Planning;
using Hicr.Engine.Frame.BaseHazards;
using Hicr.Engine.Frame.Blocks;
using Hicr.Engine.Frame.Cohorts;
using Hicr.Engine.Inference.Curves;
using Hicr.Engine.Inference.ErrorBars;
using Hicr.Engine.Inference.Resampling;
using Hicr.Engine.Models.Catalog;
using Hicr.Engine.Models.Core;
using Hicr.Engine.Models.Likelihood;
using Hicr.Engine.Models.Mixtures;
using Hicr.Engine.Numerics.LinearAlgebra;
using Hicr.Engine.Numerics.Simd;

namespace Hicr.Engine.Tests.Models.Likelihood;

/// <summary>
/// The likelihood under intervals, strata and weights, against the formula and against its own identities.
/// </summary>
public sealed class DesignedModelTests
{
    public static TheoryData<string> Models => [.. ModelCatalog.All.Select(family => family.Name)];

    [Theory]
    [MemberData(nameof(MixtureKernelTests.Mixtures), MemberType = typeof(MixtureKernelTests))]
    public void A_persons_intervals_are_summed_within_a_class_and_then_mixed(string model)
    {
        RandomCase
            .DesignedGenerator(model)
            .Check(30, randomCase =>
            {
                var (cohort, objective, point) = (randomCase with { HasHeap = false }).Build();
                var expected = Enumerable
                    .Range(0, cohort.Rows)
                    .Sum(person =>
                        cohort.Frequencies![person]
                        * cohort.SamplingWeights![person]
                        * ByFormula(objective.Model, point, cohort, person)
                    );
                AssertClose(expected, LogLikelihood(objective.Model, point, cohort), 1e-10);
            });
    }

    [Theory]
    [MemberData(nameof(Models))]
    public void Cutting_everybodys_time_in_two_changes_nothing(string model)
    {
        RandomCase
            .DesignedGenerator(model)
            .Check(10, randomCase =>
            {
                var (whole, objective, point) = (randomCase with { HasPaths = false, HasEntry = true }).Build(
                    spread: 0.2
                );

                // Paths.Join would merge the halves again, so these are made by hand.
                var rows = whole.Subset([.. Enumerable.Range(0, 2 * whole.Rows).Select(half => half / 2)]);
                double Middle(int half) => (rows.Entry![half] + rows.Time[half]) / 2;
                double[] starts = [.. rows.Entry!.Select((entry, half) => half % 2 == 0 ? entry : Middle(half))];
                double[] stops = [.. rows.Time.Select((exit, half) => half % 2 == 0 ? Middle(half) : exit)];
                int[] first = [.. Enumerable.Range(0, whole.Rows + 1).Select(person => 2 * person)];
                var cut = whole with { Paths = new Paths(first, starts, stops, rows.Z, rows.Strata) };

                AssertClose(
                    LogLikelihood(objective.Model, point, whole),
                    LogLikelihood(objective.Model, point, cut),
                    1e-9
                );
            });
    }

    [Theory]
    [InlineData("latent-class", 1e-9)]
    [InlineData("class-baselines", 1e-9)]
    [InlineData("class-covariates", 1e-9)]
    [InlineData("gamma-frailty", 1e-9)]
    [InlineData("gaussian", 1e-3)]
    public void The_likelihood_is_the_density_that_the_curves_give_along_each_path(string model, double tolerance)
    {
        RandomCase
            .DesignedGenerator(model)
            .Check(6, randomCase =>
            {
                var small = randomCase with { HasHeap = false, HasPaths = true, HasGaps = false, Rows = 30 };
                var (cohort, objective, point) = small.Build(spread: 0.15);
                double expected = 0;
                for (var row = 0; row < cohort.Rows; row++)
                {
                    var path = Profile.AlongPath(cohort, row);
                    var hazards = objective.Model.Hazards(
                        point,
                        [cohort.Entry![row], .. path.Changes.Select(change => change.Time), cohort.Time[row]]
                    );
                    hazards.Evaluate(path);
                    var atExit =
                        cohort.Outcome[row] == 0
                            ? hazards.Survival[^1]
                            : hazards.EventDensity[cohort.Outcome[row] - 1][^1];
                    expected += cohort.WeightOf(row) * Math.Log(atExit / hazards.Survival[0]);
                }

                AssertClose(expected, new FittedModel(objective.Model, point, null).LogLikelihood(cohort), tolerance);
            });
    }

    [Theory]
    [InlineData("class-covariates")]
    [InlineData("gamma-frailty")]
    public void The_sandwichs_meat_is_made_of_each_persons_own_gradient(string model)
    {
        RandomCase
            .DesignedGenerator(model)
            .Check(5, randomCase =>
            {
                var (cohort, objective, point) = (randomCase with { Rows = 70 }).Build();
                var expected = Vectors.Zeros(point.Length, point.Length);
                var score = new double[point.Length];
                for (var row = 0; row < cohort.Rows; row++)
                {
                    var alone = cohort.Subset([row]) with { Frequencies = null };
                    var design = new Design(new RowBlocks(alone), objective.Model.Shape.Basis);
                    new PsiObjective(objective.Model, design, Prior.None).Evaluate(point, score);
                    for (var i = 0; i < point.Length; i++)
                        Vectors.AddScaled(score, cohort.Frequencies![row] * score[i], expected[i]);
                }

                var products = objective.ScoreProducts(point);
                Assert.All(expected.SelectMany(row => row).Zip(products.SelectMany(row => row)), pair =>
                    AssertClose(pair.First, pair.Second, 1e-8)
                );
            });
    }

    [Fact]
    public void Peoples_scores_for_terms_and_slopes_add_up_to_the_gradient()
    {
        RandomCase
            .DesignedGenerator("latent-class")
            .Check(15, randomCase =>
            {
                var (_, objective, point) = randomCase.Build();
                var layout = objective.Model.Layout;
                var shapes = layout.Shape.ShapeTerms;
                var gradient = new double[point.Length];
                Kernel.Create(objective.Model, objective.Design, 128).LogLikelihood(point, gradient);

                var scores = new RowScores(objective.Model, objective.Design, shapes.Periods, point);
                double[][][] ofTerms =
                [
                    .. shapes.Terms.Select(columns => Vectors.Zeros(columns.Term.Size, Block.Rows)),
                ];
                double[][] columns = [.. scores.Coefficients[..layout.FirstGamma], .. ofTerms.SelectMany(own => own)];
                var sums = new double[columns.Length];
                for (var block = 0; block < objective.Design.Rows.Count; block++)
                {
                    scores.Load(block);
                    foreach (var (term, output) in shapes.Terms.Zip(ofTerms))
                        scores.WriteTermScores(term, output);
                    Vectors.AddScaled([.. columns.Select(column => Vectors.Dot(column, scores.RootWeights))], 1, sums);
                }

                Assert.All(sums.Zip(gradient), pair => AssertClose(pair.Second, pair.First, 1e-8));
            });
    }

    [Fact]
    public void Null_cohorts_have_the_incidences_of_the_curves_along_their_paths()
    {
        const int Copies = 400;
        const double End = 3.1;
        var cell = new Cell("latent-class", Baseline.Quantile, Classes: 2, Knots: 2);
        var plain = new RandomCase(cell, Rows: 60, Risks: 2, Covariates: 2, HasEntry: false, Seed: 1) { Outcome = 1 };
        var (cohort, objective, point) = (
            plain with
            {
                HasTerms = true,
                HasDesign = true,
                HasPaths = true,
                HasGaps = false,
            }
        ).Build(spread: 0.6);

        // Nobody is censored before the end, so incidences are plain shares.
        var followed = cohort with
        {
            Time = Vectors.Filled(cohort.Rows, End),
            Frequencies = Vectors.Filled(cohort.Rows, Copies),
            SamplingWeights = null,
        };
        var drawn = NullCohort.Draw((MixtureModel)objective.Model, point, followed, RandomStreams.Create(1, "null"));

        double[] times = [0.5, 1.5, 3];
        var curves = PersonCurves
            .Predict(new FittedModel(objective.Model, point, null), cohort, times, Cores.One)
            .ToList();
        foreach (var (t, time) in times.Index())
        {
            var share =
                (double)drawn.RowsWhere(row => drawn.Outcome[row] == 1 && drawn.Time[row] <= time).Length / drawn.Rows;

            // Four times the largest standard error that a share can have.
            Assert.Equal(
                curves.Average(own => own[CurveKind.CumulativeIncidence, 0, t]),
                share,
                4 * 0.5 / Math.Sqrt(drawn.Rows)
            );
        }
    }

    private static void AssertClose(double expected, double actual, double share) =>
        Assert.Equal(expected, actual, share * (1 + Math.Abs(expected)));

    private static double LogLikelihood(Model model, double[] point, Cohort cohort) =>
        Kernel.Create(model, new Design(new RowBlocks(cohort), model.Shape.Basis), 256).LogLikelihood(point, []);

    /// <summary>One person's log-likelihood in a mixture, as the formula reads.</summary>
    private static double ByFormula(Model model, double[] point, Cohort cohort, int person)
    {
        var intervals = cohort.Intervals;
        List<int> own = [.. cohort.Paths?.IntervalsOf(person) ?? [person]];
        var entry = cohort.Entry?[person] ?? 0;
        var weights = new double[model.Shape.Classes];
        model.PersonWeights(point, cohort.CovariatesOf(person), weights);

        List<double> atExit = [];
        List<double> atEntry = [];
        foreach (var (l, weight) in weights.Index())
        {
            var rates = own.ConvertAll(i => new PersonRates(model.Layout, point, l, Profile.AtEntry(intervals, i)));
            var exposure = own.Zip(rates)
                .Sum(pair =>
                    pair.Second.CumulativeHazard(intervals.Time[pair.First])
                    - pair.Second.CumulativeHazard(intervals.Entry?[pair.First] ?? 0)
                );
            var hazard =
                cohort.Outcome[person] == 0 ? 1 : rates[^1].Hazards(cohort.Time[person])[cohort.Outcome[person] - 1];
            atEntry.Add(Math.Log(weight) - rates[0].CumulativeHazard(entry));
            atExit.Add(atEntry[^1] - exposure + Math.Log(hazard));
        }

        return LogOfSum(atExit) - LogOfSum(atEntry);
    }

    private static double LogOfSum(List<double> logs) =>
        logs.Max() + Math.Log(logs.Sum(log => Math.Exp(log - logs.Max())));
}
