namespace Hicr.Files.Input.Columns;

/// <summary>Finds the names that a user may have meant by one that does not exist.</summary>
internal static class SimilarNames
{
    private const int MostSuggestions = 3;
    private const int LongestName = 100;
    private const double LettersPerSlip = 3;

    // Shorter names are part of others by chance.
    private const int ShortestPart = 3;

    /// <summary>The names that are a few slips away from the one typed, or contain it, or are part of it.</summary>
    /// <returns>A few names at most, the nearest first.</returns>
    public static string[] Find(string typedName, IEnumerable<string> names)
    {
        var typed = Wording.Fold(typedName);
        var mostSlips = Math.Max(1, Math.Ceiling(typed.Length / LettersPerSlip));
        var similar = new List<(string Name, int Distance)>();
        foreach (var name in names)
        {
            var folded = Wording.Fold(name);
            if (folded.Length > LongestName)
                continue;
            var distance = LevenshteinDistance(typed, folded);
            if (distance <= mostSlips || IsPart(typed, folded) || IsPart(folded, typed))
                similar.Add((name, distance));
        }

        return [.. similar.OrderBy(match => match.Distance).Take(MostSuggestions).Select(match => match.Name)];
    }

    private static bool IsPart(string part, string whole) => part.Length >= ShortestPart && whole.Contains(part);

    /// <summary>The fewest letters that must be inserted, deleted or replaced to turn one text into another.</summary>
    /// <remarks>
    /// With d(i, j) the distance between the first i letters of one and the first j of the other,
    /// d(i, j) = min(d(i−1, j) + 1, d(i, j−1) + 1, d(i−1, j−1) + [the letters differ]). Only one row of d is kept.
    /// </remarks>
    private static int LevenshteinDistance(string from, string to)
    {
        int[] distances = [.. Enumerable.Range(0, to.Length + 1)];
        foreach (var letter in from)
        {
            var diagonal = distances[0];
            distances[0]++;
            for (var j = 1; j <= to.Length; j++)
            {
                var byDeleting = distances[j] + 1;
                var byInserting = distances[j - 1] + 1;
                var byReplacing = diagonal + (letter == to[j - 1] ? 0 : 1);
                diagonal = distances[j];
                distances[j] = Math.Min(byReplacing, Math.Min(byDeleting, byInserting));
            }
        }

        return distances[^1];
    }
}
