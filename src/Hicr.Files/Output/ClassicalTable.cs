using Hicr.Engine;
using Hicr.Engine.Analyses.Results;
using Hicr.Engine.Frame.Cohorts;

namespace Hicr.Files.Output;

/// <summary>Cox or Fine–Gray regression, under the name that a reader sees.</summary>
internal sealed record ClassicalMethod(string Name, IReadOnlyList<ClassicalCoefficient> Coefficients);

/// <summary>The Cox and Fine–Gray coefficients, as CSV and by method.</summary>
internal static class ClassicalTable
{
    public static void Write(Stream stream, ClassicalResult classical, DataSummary data)
    {
        using var csv = new CsvWriter(stream);
        csv.Header([
            "method",
            "risk",
            "term",
            "beta",
            "se",
            "hazard_ratio",
            "low",
            "high",
            "flag",
            .. BetaScales.Header,
            .. MissingInformation.Header(data),
        ]);
        WriteRows(csv, "cox", classical.Cox, data);
        WriteRows(csv, "fine_gray", classical.FineGray, data);
    }

    /// <summary>The methods that have results, Cox first.</summary>
    public static ClassicalMethod[] Methods(this ClassicalResult? classical)
    {
        if (classical is null)
            return [];
        ClassicalMethod[] methods = [new("Cox", classical.Cox), new("Fine–Gray", classical.FineGray)];
        return Array.FindAll(methods, method => method.Coefficients.Count > 0);
    }

    private static void WriteRows(
        CsvWriter csv,
        string method,
        IEnumerable<ClassicalCoefficient> coefficients,
        DataSummary data
    )
    {
        foreach (var coefficient in coefficients)
        {
            var sd = data.SdOf(coefficient.Term);
            csv.Text(method)
                .Text(coefficient.Risk)
                .Text(coefficient.Term)
                .Number(coefficient.Beta)
                .Number(coefficient.Se)
                .Number(coefficient.HazardRatio)
                .Number(coefficient.Low)
                .Number(coefficient.High)
                .Text(coefficient.Flag is { } flag ? Names.Spell(flag) : null)
                .Number(coefficient.Beta)
                .Number(coefficient.Se)
                .Number(coefficient.Beta * sd)
                .Number(coefficient.Se * sd)
                .Fmi(data, coefficient.Fmi)
                .EndRow();
        }
    }
}
