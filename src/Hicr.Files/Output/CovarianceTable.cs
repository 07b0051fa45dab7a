using Hicr.Engine.Analyses.Results;
using Hicr.Engine.Frame.Cohorts;
using Hicr.Engine.Inference.ErrorBars;

namespace Hicr.Files.Output;

/// <summary>
/// covariance.csv: the covariance of the log hazard ratios for one raw unit, in the order of coefficients.csv.
/// </summary>
internal static class CovarianceTable
{
    public const string FileName = "covariance.csv";

    public static void Write(Stream stream, FittedModel fitted, Cohort cohort)
    {
        var slots = CoefficientSlot.List(fitted.Model, cohort);
        using var csv = new CsvWriter(stream);
        csv.Header(["class", "risk", "term", .. Enumerable.Range(1, slots.Count).Select(number => $"v{number}")]);
        foreach (var slot in slots)
        {
            csv.Number(slot.LatentClass + 1).Text(slot.Risk).Text(slot.Covariate.Name);
            foreach (var other in slots)
                csv.Number(slot.CovarianceWith(other, fitted.Covariance));
            csv.EndRow();
        }
    }
}
