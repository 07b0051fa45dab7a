using Hicr.Engine.Frame.Cohorts;
using Hicr.Engine.Numerics.LinearAlgebra;
using Hicr.Files.Input.Columns;
using Hicr.Files.Input.Doubts;
using Hicr.Files.Input.Meaning;

namespace Hicr.Files.Input.Designs;

/// <summary>Reads the column of --strata.</summary>
internal static class StratumLevels
{
    /// <summary>The strata that the given rows have.</summary>
    public static Strata Find(Column column, int[] rows, bool isCategorical, Notices notices)
    {
        if (Categories.Find(column, rows, Strata.Most) is not { } levels)
            throw column.Fault(
                $"has more than {Strata.Most} different values, which is the limit for --strata. Group them."
            );

        Factors.CheckSpellings(column, levels, isCategorical, notices);
        Factors.NoteLevelsThatMayBeMissing(column, levels, notices);
        return new Strata(levels.Labels, levels.Codes);
    }

    /// <summary>The given rows in the strata of a fitted model. Any other stratum is refused.</summary>
    public static Strata Match(Column column, int[] rows, StrataSummary known)
    {
        string[] names = [.. known.Levels.Select(level => level.Name)];
        var found = Factors.FindKnownLevels(column, rows, names);
        var placeByCode = Array.ConvertAll(found.Labels, label => Array.IndexOf(names, label));
        return new Strata(names, Vectors.Pick(placeByCode, found.Codes));
    }

    /// <summary>A single stratum is the same as none.</summary>
    public static Strata? IfSeveral(this Strata? strata) => strata?.Names.Count > 1 ? strata : null;
}
