using CsCheck;
using Hicr.Engine.Analyses.Planning;
using Hicr.Engine.Frame.BaseHazards;
using Hicr.Engine.Frame.Cohorts;
using Hicr.Engine.Models.Catalog;
using Hicr.Engine.Models.Likelihood;
using MathNet.Numerics.Distributions;

namespace Hicr.Engine.Tests.Likelihood;

/// <summary>A model of some size on random people, at a random point.</summary>
internal sealed record RandomCase(Cell Cell, int Rows, int Risks, int Covariates, bool HasEntry, int Seed)
{
    public static Gen<RandomCase> Generator(string model) =>
        Gen.Select(
            Gen.Enum<Baseline>(),
            Gen.Int[1, ModelCatalog.Find(model).HasClasses ? 4 : 1],
            Gen.Int[0, 5],
            Gen.Int[1, 300],
            Gen.Int[1, 3],
            Gen.Int[0, 3],
            Gen.Bool,
            Gen.Int,
            (baseline, classes, knots, rows, risks, covariates, hasEntry, seed) =>
                new RandomCase(new Cell(model, baseline, classes, knots), rows, risks, covariates, hasEntry, seed)
        );

    /// <summary>Gives everybody this outcome, so that one run of blocks has exactly <see cref="Rows"/> rows.</summary>
    public int? Outcome { get; init; }

    public (Cohort Cohort, PsiObjective Objective, double[] Point) Build(double spread = 0.4)
    {
        var random = RandomStreams.Create(Seed, "case");
        var time = Column(() => 0.05 + 3 * random.NextDouble());
        var cohort = new Cohort(
            time,
            Column(() => Outcome ?? random.Next(Risks + 1)),
            [.. Enumerable.Range(0, Covariates).Select(_ => Column(() => Normal.Sample(random, 0, 1)))],
            [.. Enumerable.Range(1, Risks).Select(r => $"{r}")],
            [.. Enumerable.Range(1, Covariates).Select(j => new Covariate($"z{j}", 0, 1))],
            HasEntry ? Array.ConvertAll(time, exit => 0.9 * exit * random.NextDouble()) : null
        );
        var objective = new Workspace(cohort).ObjectiveOf(Cell, Prior.Gaussian);
        var layout = objective.Model.Layout;
        double[] point =
        [
            .. Enumerable
                .Range(0, layout.Size)
                .Select(i => i < layout.FirstRate ? Normal.Sample(random, 0, spread) : 0.2 + 0.5 * random.NextDouble()),
        ];
        return (cohort, objective, point);

        T[] Column<T>(Func<T> draw) => [.. Enumerable.Range(0, Rows).Select(_ => draw())];
    }
}
