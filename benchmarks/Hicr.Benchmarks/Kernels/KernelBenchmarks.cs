using BenchmarkDotNet.Attributes;
using Hicr.Engine;
using Hicr.Engine.Analyses.Planning;
using Hicr.Engine.Frame.BaseHazards;
using Hicr.Engine.Frame.Cohorts;
using Hicr.Engine.Models.Catalog;
using Hicr.Engine.Models.Likelihood;

namespace Hicr.Benchmarks.Kernels;

/// <summary>Ψ and its gradient, per row, at the size of the C++ peer: every row an event, p = 10, R = 3, L = 3, K = 6.</summary>
[MemoryDiagnoser]
public class KernelBenchmarks
{
    internal const int Rows = 102_400;
    private PsiObjective objective = null!;
    private double[] point = [],
        gradient = [];

    public static IEnumerable<string> Models => ModelCatalog.All.Select(family => family.Name);

    [ParamsSource(nameof(Models))]
    public string Model { get; set; } = "latent-class";

    [GlobalSetup]
    public void Setup()
    {
        var random = RandomStreams.Create(1, "kernel");
        var cohort = Cohort.FromRaw(
            Column(),
            Array.ConvertAll(Column(), value => 1 + (int)(3 * value)),
            [.. Enumerable.Range(0, 10).Select(_ => Column())],
            ["1", "2", "3"],
            [.. Enumerable.Range(1, 10).Select(j => $"z{j}")]
        );
        objective = new Workspace(cohort).ObjectiveOf(
            new Cell(Model, Baseline.Even, ModelCatalog.Find(Model).HasClasses ? 3 : 1, 6),
            Prior.Gaussian
        );
        point = objective.Model.Start(random, 0.1, objective.Design.LocalRates);
        gradient = new double[point.Length];

        double[] Column() => [.. Enumerable.Range(0, Rows).Select(_ => random.NextDouble())];
    }

    [Benchmark(OperationsPerInvoke = Rows)]
    public double PsiAndGradient() => objective.Evaluate(point, gradient);
}
