using System.Text.Json;
using Xunit;

namespace Hicr.Testing;

/// <summary>The public cohorts and their expected values, which are not part of the project. A test that lacks them is skipped.</summary>
internal static class PublicData
{
    public static string File(string name)
    {
        var folder = Environment.GetEnvironmentVariable("HICR_SHARED");
        Assert.SkipWhen(string.IsNullOrEmpty(folder), "HICR_SHARED does not name the folder with the public cohorts.");
        return Path.Combine(folder, "data", name);
    }

    public static JsonElement Expected(string cohort) =>
        JsonElement.Parse(System.IO.File.ReadAllText(File("expected.json"))).GetProperty(cohort);

    public static double[] Numbers(this JsonElement list) =>
        [.. list.EnumerateArray().Select(number => number.GetDouble())];

    public static double[][] Table(this JsonElement lists) => [.. lists.EnumerateArray().Select(Numbers)];
}
