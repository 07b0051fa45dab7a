using System.Runtime.InteropServices;
using System.Security.Cryptography;
using Proto = Hicr.Messages.Proto;

namespace Hicr.Seed.Migrations;

/// <summary>The results that a job of format 1 stored, found by the keys of that format.</summary>
internal sealed class Format1Results(IEnumerable<Proto.ItemResult> results)
{
    private readonly Dictionary<string, Proto.ItemResult> byKey = results.ToDictionary(result => result.Key);

    /// <summary>A cell as keys spell it.</summary>
    public static string Spell(Proto.Cell cell)
    {
        var baseline = cell.Baseline == Proto.Baseline.Even ? "even" : "quantile";
        return $"{cell.Model}/{baseline}/L{cell.Classes}/K{cell.Knots}";
    }

    /// <summary>A point as keys spell it.</summary>
    public static string Digest(IEnumerable<double> point) =>
        Convert.ToHexStringLower(SHA256.HashData(MemoryMarshal.AsBytes<double>([.. point])), 0, 10);

    /// <summary>The other models have no classes, and so only cells with L = 1.</summary>
    public static bool HasClasses(string model) =>
        model is "latent-class" or "frailty-classes" or "class-baselines" or "class-covariates";

    /// <summary>The result of a cell's item.</summary>
    /// <exception cref="InvalidDataException">There is none.</exception>
    public Proto.ItemResult Get(Proto.Cell cell, string item)
    {
        var key = $"1/{Spell(cell)}/{item}";
        return byKey.GetValueOrDefault(key) ?? throw new InvalidDataException($"It lacks the result of {key}.");
    }
}
