using Hicr.Engine.Analyses.Results;
using Hicr.Engine.Frame.Cohorts;
using Hicr.Engine.Frame.Simulation;
using Xunit;

namespace Hicr.Testing;

/// <summary>Compares results with the designs of the paper's Table 1, from which their cohorts were drawn.</summary>
internal static class Truth
{
    /// <summary>
    /// Every result has two classes, and each slope's mean over the results is within three standard errors of the
    /// design's.
    /// </summary>
    public static void AssertTableOne(string name, params AnalysisResult[] results)
    {
        Assert.All(results, result => Assert.Equal(2, result.Best.Classes));

        var design = PaperDesigns.Find(name)!;
        var scoresByResult = Array.ConvertAll(results, result => ZScores(design, result));
        var errorOfMean = 1 / Math.Sqrt(results.Length);
        for (var slope = 0; slope < scoresByResult[0].Count; slope++)
            Assert.Equal(0, scoresByResult.Average(scores => scores[slope]), 3 * errorOfMean);
    }

    /// <summary>(β̂ − β) / se for each slope, in the design's order of classes, risks and covariates.</summary>
    private static List<double> ZScores(CohortDesign design, AnalysisResult result)
    {
        // Class labels are arbitrary. In every design the first class has the larger first slope.
        var fittedSlopes = result
            .Best.Coefficients.Where(coefficient => coefficient.Term != Covariate.Frailty)
            .GroupBy(slope => slope.Class)
            .OrderByDescending(classSlopes => classSlopes.First().Beta)
            .SelectMany(classSlopes => classSlopes)
            .ToList();

        List<double> scores = [];
        foreach (var trueSlopes in design.Classes.SelectMany(latentClass => latentClass.Beta))
        {
            for (var j = 0; j < trueSlopes.Length; j++)
            {
                var fitted = fittedSlopes[scores.Count];
                var truthPerSd = trueSlopes[j] * result.Data.Covariates[j].Sd;
                scores.Add((fitted.Beta - truthPerSd) / fitted.Se!.Value);
            }
        }

        return scores;
    }
}
