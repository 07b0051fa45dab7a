using Hicr.Engine;
using Hicr.Engine.Analyses.Results;
using Hicr.Engine.Inference.Classical;

namespace Hicr.Files.Output;

/// <summary>The Cox and Fine–Gray coefficients, as CSV and as text.</summary>
internal static class ClassicalTable
{
    public static void Write(Stream stream, ClassicalResult classical)
    {
        using var csv = new CsvWriter(stream);
        csv.Header("method", "risk", "term", "beta", "se", "hazard_ratio", "low", "high", "flag");
        foreach (
            var (method, one) in classical
                .Cox.Select(one => ("cox", one))
                .Concat(classical.FineGray.Select(one => ("fine_gray", one)))
        )
        {
            csv.Text(method)
                .Text(one.Risk)
                .Text(one.Term)
                .Number(one.Beta)
                .Number(one.Se)
                .Number(one.HazardRatio)
                .Number(one.Low)
                .Number(one.High)
                .Text(one.Flag is { } flag ? Names.Spell(flag) : null)
                .EndRow();
        }
    }

    /// <summary>The methods that have results, by name.</summary>
    public static (string Name, IReadOnlyList<ClassicalCoefficient> Coefficients)[] Methods(
        this ClassicalResult? classical
    ) =>
        classical is null
            ? []
            :
            [
                .. new[] { ("Cox", classical.Cox), ("Fine–Gray", classical.FineGray) }.Where(method =>
                    method.Item2.Count > 0
                ),
            ];

    public static string Ratio(ClassicalCoefficient one) =>
        one.Flag switch
        {
            NoEstimate.PlusInfinity => "runs to infinity",
            NoEstimate.MinusInfinity => "runs to 0",
            NoEstimate.NotEstimable => "not estimable",
            _ => RatioText.Format(one.HazardRatio, one.Low, one.High),
        };
}
