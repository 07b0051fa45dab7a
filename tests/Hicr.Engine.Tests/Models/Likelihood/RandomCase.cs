using CsCheck;
using Hicr.Engine.Analyses.Planning;
using Hicr.Engine.Frame.BaseHazards;
using Hicr.Engine.Frame.Cohorts;
using Hicr.Engine.Frame.Shapes;
using Hicr.Engine.Models.Catalog;
using Hicr.Engine.Models.Likelihood;
using MathNet.Numerics.Distributions;

namespace Hicr.Engine.Tests.Models.Likelihood;

/// <summary>A model of some size on random people, at a random point.</summary>
internal sealed record RandomCase(Cell Cell, int Rows, int Risks, int Covariates, bool HasEntry, int Seed)
{
    public static Gen<RandomCase> Generator(string model)
    {
        var maxClasses = ModelCatalog.Find(model).HasClasses ? 4 : 1;
        var knotCounts = Gen.Int[0, 5];
        var rowCounts = Gen.Int[1, 300];
        var riskCounts = Gen.Int[1, 3];
        var covariateCounts = Gen.Int[0, 3];
        return Gen.Select(
            Gen.Enum<Baseline>(),
            Gen.Int[1, maxClasses],
            knotCounts,
            rowCounts,
            riskCounts,
            covariateCounts,
            Gen.Bool,
            Gen.Int,
            (baseline, classes, knots, rows, risks, covariates, hasEntry, seed) =>
                new RandomCase(new Cell(model, baseline, classes, knots), rows, risks, covariates, hasEntry, seed)
        );
    }

    /// <summary>The same with random shape terms, and half the time a heap.</summary>
    public static Gen<RandomCase> ShapedGenerator(string model) =>
        Gen.Select(Generator(model), Gen.Bool, (plain, hasHeap) =>
            plain with
            {
                Covariates = Math.Max(2, plain.Covariates),
                HasTerms = true,
                HasHeap = hasHeap,
            }
        );

    /// <summary>The same with strata, frequencies and weights, and half the time paths.</summary>
    public static Gen<RandomCase> DesignedGenerator(string model) =>
        Gen.Select(ShapedGenerator(model), Gen.Bool, (shaped, hasPaths) =>
            shaped with
            {
                HasDesign = true,
                HasPaths = hasPaths,
            }
        );

    /// <summary>Whether there are three strata, frequencies and sampling weights.</summary>
    public bool HasDesign { get; init; }

    /// <summary>
    /// Whether people have up to four intervals, in which the first covariate and any stratum change.
    /// </summary>
    public bool HasPaths { get; init; }

    /// <summary>Whether half of those intervals start late.</summary>
    public bool HasGaps { get; init; } = true;

    /// <summary>Whether the risks get shape terms, which takes two covariates.</summary>
    public bool HasTerms { get; init; }

    /// <summary>Whether a third of the people leave at <see cref="HeapTime"/>.</summary>
    public bool HasHeap { get; init; }

    public double HeapTime { get; init; } = 0.01;

    /// <summary>Gives everybody this outcome, so that one run of blocks has exactly <see cref="Rows"/> rows.</summary>
    public int? Outcome { get; init; }

    /// <summary>Draws the people, and a point whose coefficients have the given standard deviation.</summary>
    public (Cohort Cohort, PsiObjective Objective, double[] Point) Build(double spread = 0.4)
    {
        var random = RandomStreams.Create(Seed, "case");
        var cohort = DrawCohort(random);
        if (HasDesign)
            cohort = AddDesign(cohort, random);
        if (HasPaths)
            cohort = AddPaths(cohort, random);
        var cell = Cell with { Heap = HasHeap ? HeapTime : null, Terms = HasTerms ? DrawTerms(random) : TermSet.None };
        var objective = new Workspace(cohort).ObjectiveOf(cell, Prior.Gaussian);

        var layout = objective.Model.Layout;
        var point = new double[layout.Size];
        for (var i = 0; i < layout.FirstRate; i++)
            point[i] = Normal.Sample(random, 0, spread);
        for (var i = layout.FirstRate; i < layout.Size; i++)
            point[i] = 0.2 + 0.5 * random.NextDouble();
        return (cohort, objective, point);
    }

    /// <summary>The first risk has every kind. Each of the others has each kind half the time.</summary>
    private TermSet DrawTerms(Random random)
    {
        List<ShapeTerm> terms = [];
        for (var risk = 0; risk < Risks; risk++)
        {
            terms.Add(new ShapeTerm(risk, ShapeKind.Curve, 0, 0, Size: random.Next(1, 5)));
            terms.Add(new ShapeTerm(risk, ShapeKind.Fade, 1, 1, Size: random.Next(1, 4)));
            terms.Add(new ShapeTerm(risk, ShapeKind.Pair, 0, 1, Size: 1));
        }

        return new TermSet(terms.Where(term => term.Risk == 0 || random.Next(2) == 0), priceOfEach: 1);
    }

    private Cohort DrawCohort(Random random)
    {
        var times = Column(() => HasHeap && random.Next(3) == 0 ? HeapTime : 0.05 + 3 * random.NextDouble());
        var outcomes = Column(() => Outcome ?? random.Next(Risks + 1));
        var z = new double[Covariates][];
        for (var j = 0; j < Covariates; j++)
            z[j] = Column(() => Normal.Sample(random, 0, 1));
        var entries = HasEntry ? Array.ConvertAll(times, exit => 0.9 * exit * random.NextDouble()) : null;

        var riskNames = Enumerable.Range(1, Risks).Select(r => $"{r}");
        var covariates = Enumerable.Range(1, Covariates).Select(j => new Covariate($"z{j}", 0, 1));
        return new Cohort(times, outcomes, z, [.. riskNames], [.. covariates], entries);
    }

    private Cohort AddDesign(Cohort cohort, Random random) =>
        cohort with
        {
            Strata = new Strata(["a", "b", "c"], Column(() => random.Next(3))),
            Frequencies = Column(() => (double)random.Next(1, 4)),
            SamplingWeights = Column(() => 0.2 + random.NextDouble()),
        };

    private Cohort AddPaths(Cohort people, Random random)
    {
        var counts = Column(() => random.Next(1, 5));
        int[] first = [0, .. counts.Select((_, person) => counts[..(person + 1)].Sum())];
        var rows = people.Subset([.. counts.SelectMany((count, person) => Enumerable.Repeat(person, count))]);
        var starts = new double[rows.Rows];
        for (var person = 0; person < Rows; person++)
        {
            var entry = people.Entry?[person] ?? 0;
            var length = (people.Time[person] - entry) / counts[person];
            starts[first[person]] = entry;
            for (var row = first[person] + 1; row < first[person + 1]; row++)
            {
                rows.Time[row - 1] = entry + length * (row - first[person]);
                starts[row] = rows.Time[row - 1] + (HasGaps ? random.Next(2) * length / 2 : 0);
                rows.Z[0][row] = Normal.Sample(random, 0, 1);
                rows.Strata?.OfRow[row] = random.Next(3);
            }
        }

        Covariate[] covariates = [people.Covariates[0] with { Changes = true }, .. people.Covariates.Skip(1)];
        return Paths.Join(rows with { Entry = starts, Covariates = covariates }, first);
    }

    private T[] Column<T>(Func<T> draw) => [.. Enumerable.Range(0, Rows).Select(_ => draw())];
}
