using BenchmarkDotNet.Attributes;
using Hicr.Engine;
using Hicr.Engine.Analyses.Planning;
using Hicr.Engine.Frame.BaseHazards;
using Hicr.Engine.Frame.Cohorts;
using Hicr.Engine.Models.Catalog;
using Hicr.Engine.Models.Likelihood;

namespace Hicr.Benchmarks.Kernels;

/// <summary>
/// Ψ and its gradient, per row, at the size of the C++ peer: every row an event, p = 10, R = 3, L = 3, K = 6.
/// </summary>
[MemoryDiagnoser]
public class KernelBenchmarks
{
    internal const int Rows = 102_400;
    private const int Covariates = 10;
    private const int Risks = 3;
    private const int Classes = 3;
    private const int Knots = 6;

    private PsiObjective objective = null!;
    private double[] point = [];
    private double[] gradient = [];

    public static IEnumerable<string> Models => ModelCatalog.All.Select(family => family.Name);

    [ParamsSource(nameof(Models))]
    public string Model { get; set; } = "latent-class";

    [GlobalSetup]
    public void Setup()
    {
        var random = RandomStreams.Create(1, "kernel");
        var classes = ModelCatalog.Find(Model).HasClasses ? Classes : 1;
        var cell = new Cell(Model, Baseline.Even, classes, Knots);
        objective = new Workspace(RandomCohort(random)).ObjectiveOf(cell, Prior.Gaussian);
        point = objective.Model.Start(random, 0.1, objective.Design.LocalRates);
        gradient = new double[point.Length];
    }

    [Benchmark(OperationsPerInvoke = Rows)]
    public double PsiAndGradient() => objective.Evaluate(point, gradient);

    private static Cohort RandomCohort(Random random)
    {
        var times = UniformColumn(random);
        var outcomes = Array.ConvertAll(UniformColumn(random), value => 1 + (int)(Risks * value));
        double[][] covariates = [.. Enumerable.Range(0, Covariates).Select(_ => UniformColumn(random))];
        string[] riskNames = [.. Enumerable.Range(1, Risks).Select(number => $"{number}")];
        string[] covariateNames = [.. Enumerable.Range(1, Covariates).Select(number => $"z{number}")];
        return Cohort.FromRaw(times, outcomes, covariates, riskNames, covariateNames);
    }

    private static double[] UniformColumn(Random random) =>
        [.. Enumerable.Range(0, Rows).Select(_ => random.NextDouble())];
}
