using Hicr.Engine.Analyses.Sweep;
using Hicr.Engine.Frame.BaseHazards;
using Hicr.Engine.Frame.Simulation;
using Hicr.Engine.Inference.ErrorBars;
using Hicr.Engine.Inference.Resampling;
using static Hicr.Validation.Study;

namespace Hicr.Validation;

/// <summary>The share of people whose likeliest class is their true one, in the paper's three classes.</summary>
internal static class AssignmentStudy
{
    private const int Classes = 3;
    private const int Repeats = 5;

    private static readonly FitSettings Settings = new()
    {
        Classes = [Classes],
        Knots = [1],
        Baselines = [Baseline.Even],
        Restarts = 4,
        Errors = ErrorMethod.None,
    };

    public static Table Run()
    {
        int[] sizes = [150, 600, 2400, 9600];
        double[] separations = [0.5, 1, 2, 4];

        List<string[]> rows = [];
        foreach (var size in sizes)
        {
            var shares = separations.Select(separation => MeanShare(ThreeClasses(size, separation)));
            rows.Add([$"{size}", .. shares.Select(share => $"{share:0.000}")]);
        }

        return new Table(["N", .. separations.Select(separation => $"ϱ = {separation}")], rows);
    }

    private static double MeanShare(CohortDesign design) =>
        Repeat(Repeats, seed => ShareRightlyAssigned(design, seed)).Average();

    private static double ShareRightlyAssigned(CohortDesign design, int seed)
    {
        var people = Simulator.Draw(design, seed).ToList();
        var probabilities = Fit(Simulator.ToCohort(design, people), Settings).ClassProbabilities;
        int[] trueClasses = [.. people.Select(person => person.Class - 1)];
        int[] assigned = [.. Enumerable.Range(0, people.Count).Select(row => LikeliestClass(probabilities, row))];

        // A fit numbers its classes arbitrarily, so each true class is matched with the fitted one most like it.
        var fittedClassOf = ClassMatching.Match(Indicators(trueClasses), Indicators(assigned));
        var right = Enumerable.Range(0, people.Count).Count(row => fittedClassOf[trueClasses[row]] == assigned[row]);
        return (double)right / people.Count;
    }

    private static int LikeliestClass(double[][] probabilities, int row) =>
        Enumerable.Range(0, Classes).MaxBy(latent => probabilities[latent][row]);

    /// <summary>As [class][row], 1 where the person is in the class and 0 elsewhere.</summary>
    private static double[][] Indicators(int[] classOfRow)
    {
        var indicators = new double[Classes][];
        for (var latent = 0; latent < Classes; latent++)
            indicators[latent] = Array.ConvertAll(classOfRow, actual => actual == latent ? 1.0 : 0);
        return indicators;
    }
}
