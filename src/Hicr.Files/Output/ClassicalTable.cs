using Hicr.Engine;
using Hicr.Engine.Analyses.Results;

namespace Hicr.Files.Output;

/// <summary>Cox or Fine–Gray regression, under the name that a reader sees.</summary>
internal sealed record ClassicalMethod(string Name, IReadOnlyList<ClassicalCoefficient> Coefficients);

/// <summary>The Cox and Fine–Gray coefficients, as CSV and by method.</summary>
internal static class ClassicalTable
{
    public static void Write(Stream stream, ClassicalResult classical)
    {
        using var csv = new CsvWriter(stream);
        csv.Header("method", "risk", "term", "beta", "se", "hazard_ratio", "low", "high", "flag");
        WriteRows(csv, "cox", classical.Cox);
        WriteRows(csv, "fine_gray", classical.FineGray);
    }

    /// <summary>The methods that have results, Cox first.</summary>
    public static ClassicalMethod[] Methods(this ClassicalResult? classical)
    {
        if (classical is null)
            return [];
        ClassicalMethod[] methods = [new("Cox", classical.Cox), new("Fine–Gray", classical.FineGray)];
        return Array.FindAll(methods, method => method.Coefficients.Count > 0);
    }

    private static void WriteRows(CsvWriter csv, string method, IEnumerable<ClassicalCoefficient> coefficients)
    {
        foreach (var coefficient in coefficients)
        {
            csv.Text(method)
                .Text(coefficient.Risk)
                .Text(coefficient.Term)
                .Number(coefficient.Beta)
                .Number(coefficient.Se)
                .Number(coefficient.HazardRatio)
                .Number(coefficient.Low)
                .Number(coefficient.High)
                .Text(coefficient.Flag is { } flag ? Names.Spell(flag) : null)
                .EndRow();
        }
    }
}
