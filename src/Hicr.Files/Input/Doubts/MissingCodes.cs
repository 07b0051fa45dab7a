using System.Text.RegularExpressions;
using Hicr.Files.Input.Columns;

namespace Hicr.Files.Input.Doubts;

/// <summary>
/// Warns of numbers that stand for a missing value. Such a code both looks like one and is out of place among the
/// column's other values. Its rows are never left out unasked.
/// </summary>
internal static partial class MissingCodes
{
    // A short scale runs from 0 or 1 up to at most this, and its top value is common, as a count's is not.
    private const double LongestScale = 6;
    private const double LeastShareAtTop = 0.05;
    private const int LeastRowsAtTop = 8;

    // So many rows on one odd value are no chance, and then a gap of this share of the range is enough.
    private const int SeveralRows = 3;
    private const double SmallGap = 0.1;

    // A long code amid real values must be this many times as common as any within a tenth of it.
    private const int SpikeFactor = 5;
    private const double LeastSpikeCode = 666;

    public static void Warn(Column column, double[] values, Notices notices)
    {
        var profile = new NumberProfile(values);
        List<double> codes = [.. NegativeCodes(profile, NameOfChange().IsMatch(column.Name)), .. HighCodes(profile)];
        codes.AddRange(profile.Candidates.Except(codes).Where(code => IsSpike(code, profile, values)).ToList());
        if (codes.Count > 0)
            Name(column, values, codes, "a code for a missing value", notices);
    }

    /// <summary>Names some odd values with their counts, and the option that leaves them out.</summary>
    public static void Name(Column column, double[] values, List<double> odd, string suspicion, Notices notices)
    {
        var isOdd = odd.ToHashSet();
        double[] others = [.. values.Where(value => !isOdd.Contains(value))];
        var counts = values.Where(isOdd.Contains).CountBy(value => value).OrderBy(count => count.Key).ToList();
        var found = Wording.List(counts.Select(count => $"{count.Key} in {Wording.Count(count.Value, "row")}"));
        var remedy = new Remedy("--missing", [.. counts.Select(count => $"{column.Name}={count.Key}")]);
        notices.Warn(
            DoubtCodes.MissingCode,
            $"Column {column.QuotedName} has {found}, and otherwise runs from {others.Min()} to {others.Max()}. "
                + $"If {(counts.Count == 1 ? "that" : "each")} is {suspicion}, add {remedy}.",
            remedies: remedy
        );
    }

    /// <summary>The codes above all real values. They are tried from the lowest, so that none hides another.</summary>
    private static List<double> HighCodes(NumberProfile profile)
    {
        List<double> candidates = [.. profile.Candidates.Where(code => code > 0)];
        var low = candidates.Append(profile.Low).Min();
        var high = profile.High;
        candidates.RemoveAll(code => code < high);
        for (var first = 0; first < candidates.Count; first++)
        {
            var rows = candidates[first..].Sum(profile.RowsWith);
            if (high > low && IsAboveTheRest(candidates[first], rows, low, high, profile))
                return candidates[first..];
            high = candidates[first];
        }

        return [];
    }

    private static bool IsAboveTheRest(double code, int rows, double low, double high, NumberProfile profile)
    {
        var gap = code - high;
        var range = high - low;
        if (IsShortScale(low, high, profile))
        {
            // A 7 or an 8 that is common, with no 9 beside it, is more likely a week or a dose.
            var isCommonValue = code < 9 && rows == profile.RowsWith(code) && rows > profile.Rows / 10;
            return !isCommonValue && gap >= (rows > 1 ? 2 : 4);
        }

        // A single 7 or 88 may well be the far end of a skewed column.
        var isAllNines = $"{code}".All(digit => digit is '9' or '.');
        if (gap > range)
            return rows > 1 || isAllNines || gap > 2 * range;

        // A narrower gap means something only among many values.
        var hasManyValues = code > 10 && (profile.HasFractions || range > 10);
        return hasManyValues && rows >= SeveralRows && rows < profile.Rows / 2 && gap > Math.Max(SmallGap * range, 2);
    }

    private static bool IsShortScale(double low, double high, NumberProfile profile)
    {
        if (profile.HasFractions || low is not (0 or 1) || high > LongestScale)
            return false;
        var hasEveryStep = Enumerable.Range((int)low, (int)(high - low) + 1).All(step => profile.RowsWith(step) > 0);
        return hasEveryStep && profile.RowsWith(high) >= Math.Max(LeastRowsAtTop, LeastShareAtTop * profile.Rows);
    }

    /// <summary>
    /// The negative codes: all of them if nothing else is negative, or else those far below the rest.
    /// </summary>
    private static List<double> NegativeCodes(NumberProfile profile, bool isAChange)
    {
        List<double> negatives = [.. profile.Candidates.Where(code => code < 0)];
        List<double> ends = [.. profile.Candidates.Where(code => code > 0), profile.Low, profile.High];
        ends.RemoveAll(double.IsInfinity);
        if (negatives.Count == 0 || ends.Count == 0 || ends.Min() == ends.Max())
            return [];

        var low = ends.Min();
        var high = ends.Max();
        if (low >= 0 && !isAChange && CannotBeNegative(negatives, low, high, profile))
            return negatives;

        // The least far are tried first, so that none hides another.
        for (var last = negatives.Count - 1; last >= 0; last--)
        {
            var leastGap = (high - low) / (profile.RowsWith(negatives[last]) >= SeveralRows ? 2 : 1);
            if (negatives[last] <= -9 && low - negatives[last] > leastGap)
                return negatives[..(last + 1)];
            low = Math.Min(low, negatives[last]);
        }

        return [];
    }

    private static bool CannotBeNegative(List<double> negatives, double low, double high, NumberProfile profile)
    {
        // A scale such as −2 to 2 is the same on both sides.
        if (negatives[0] == -high)
            return false;

        var rows = negatives.Max(profile.RowsWith);
        var gap = low - negatives[^1];
        if (profile.HasFractions)
            return rows > 1 || gap > SmallGap * (high - low) || negatives[^1] <= -9;
        if (gap > 1)
        {
            var isFar = gap > 2 * SmallGap * (high - low) || negatives[^1] < -9;
            return isFar || rows >= (gap > 2 ? SeveralRows : 2 * SeveralRows);
        }

        // Right below 0, they are codes only beside a count, which starts there at full strength.
        var zeros = profile.RowsWith(0);
        var startsAtZero = zeros >= profile.Rows / 10 && zeros > 2 * rows && zeros > profile.RowsWith(1) / 2;
        var skipsValues = negatives.Count < -negatives[0];
        return startsAtZero && (skipsValues || high > 3 * -negatives[0]);
    }

    private static bool IsSpike(double code, NumberProfile profile, double[] values)
    {
        var rows = profile.RowsWith(code);
        if (Math.Abs(code) < LeastSpikeCode || rows < SpikeFactor || code >= profile.High)
            return false;
        var near = values.Where(value => value != code && Math.Abs(value - code) < Math.Abs(code) / 10);
        var commonest = near.CountBy(value => value).Select(count => count.Value).DefaultIfEmpty(1).Max();
        return rows >= SpikeFactor * commonest && profile.High > profile.Low;
    }

    [GeneratedRegex("change|diff(?!erentiat)|delta|gain|loss", RegexOptions.IgnoreCase)]
    private static partial Regex NameOfChange();
}
