using System.Text.Json;
using Xunit;

namespace Hicr.Testing;

/// <summary>
/// Cohorts with the values that other programs found for them. The simulated ones are in tests/Data. The public ones
/// are not part of the project, and a test that lacks them is skipped.
/// </summary>
internal static class ReferenceData
{
    private static readonly string SimulatedFolder = Path.Combine(AppContext.BaseDirectory, "Data");

    /// <summary>The path of a cohort's table.</summary>
    public static string CsvPath(string cohort) => Path.Combine(FolderWith(cohort), $"{cohort}.csv");

    /// <summary>A cohort's entry in expected.json.</summary>
    public static JsonElement Expected(string cohort)
    {
        var text = File.ReadAllText(Path.Combine(FolderWith(cohort), "expected.json"));
        return JsonElement.Parse(text).GetProperty(cohort);
    }

    public static double[] Numbers(this JsonElement list) =>
        [.. list.EnumerateArray().Select(number => number.GetDouble())];

    public static double[][] Table(this JsonElement lists) => [.. lists.EnumerateArray().Select(Numbers)];

    private static string FolderWith(string cohort)
    {
        var isPublic = cohort is "mgus2" or "pbc" or "bmt" or "flchain" or "nickel" or "transplant_as_saved_by_r";
        if (!isPublic)
            return SimulatedFolder;

        var shared = Environment.GetEnvironmentVariable("HICR_SHARED");
        Assert.SkipWhen(string.IsNullOrEmpty(shared), "HICR_SHARED does not name the folder with the public cohorts.");
        return Path.Combine(shared, "data");
    }
}
