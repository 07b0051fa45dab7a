using Hicr.Engine.Analyses.Results;
using Hicr.Engine.Frame.Cohorts;
using Hicr.Engine.Frame.Simulation;
using Xunit;

namespace Hicr.Testing;

internal static class Truth
{
    /// <summary>Two classes in every result, and each slope's mean over the results within three of its error bars of the design's.</summary>
    public static void AssertTableOne(string name, params AnalysisResult[] results)
    {
        Assert.All(results, result => Assert.Equal(2, result.Best.Classes));
        var misses = results.Select(result => Misses(PaperDesigns.Find(name)!, result).ToArray()).ToArray();
        for (var slope = 0; slope < misses[0].Length; slope++)
            Assert.Equal(0, misses.Average(one => one[slope]), 3 / Math.Sqrt(results.Length));
    }

    /// <summary>Each slope less its truth, in error bars. The classes are told apart by their first slope.</summary>
    private static IEnumerable<double> Misses(CohortDesign design, AnalysisResult result) =>
        result
            .Best.Coefficients.Where(one => one.Term != Covariate.Frailty)
            .GroupBy(one => one.Class)
            .OrderByDescending(own => own.First().Beta)
            .SelectMany(own => own)
            .Zip(
                design
                    .Classes.SelectMany(one => one.Beta)
                    .SelectMany(risk => risk.Zip(result.Data.Covariates, (slope, covariate) => slope * covariate.Sd)),
                (fitted, truth) => (fitted.Beta - truth) / fitted.Se!.Value
            );
}
