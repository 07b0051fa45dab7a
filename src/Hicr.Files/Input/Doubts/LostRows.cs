using Hicr.Engine;
using Hicr.Engine.Frame.Cohorts;
using Hicr.Files.Input.Columns;
using Hicr.Files.Input.Meaning;
using MathNet.Numerics.Distributions;

namespace Hicr.Files.Input.Doubts;

/// <summary>
/// Counts by outcome the rows that are left out, and objects if they are not spread over the outcomes.
/// </summary>
internal static class LostRows
{
    // An outcome that keeps no more than the first share of its rows is as good as gone. Against the share that the
    // others keep, the second is enough to refuse that, and the third is enough for a warning.
    private const double NearlyAllLost = 0.1;
    private const double RefusedRatio = 0.25;
    private const double WarnedRatio = 0.5;

    // How unlikely such a loss must be, were rows left out whatever their outcome.
    private const double Chance = 1e-4;
    private const int FewestToRefuse = 5;

    /// <summary>Null if every row is used.</summary>
    /// <param name="outcomes">Every row's outcome.</param>
    /// <param name="all">The rows that might be used.</param>
    /// <param name="rows">The rows that are complete.</param>
    /// <param name="used">The columns that a row must have.</param>
    /// <param name="roles">Which of those are the follow-up.</param>
    /// <param name="notices">Gets the warnings.</param>
    /// <exception cref="InputException">Nearly all of one outcome is left out.</exception>
    public static List<LostByOutcome>? Check(
        Outcomes outcomes,
        int[] all,
        int[] rows,
        Column[] used,
        Roles roles,
        Notices notices
    )
    {
        var codes = outcomes.All.Codes;
        if (rows.Length == all.Length)
            return null;

        List<LostByOutcome> losses = [];
        var withOutcome = all.Count(row => codes[row] >= 0);
        foreach (var (code, value) in outcomes.All.Values.Index())
        {
            var read = all.Count(row => codes[row] == code);
            if (read == 0)
                continue;
            var kept = rows.Count(row => codes[row] == code);
            losses.Add(new LostByOutcome(value.Label, read - kept, read));

            var othersKeep = (double)(rows.Length - kept) / Math.Max(1, withOutcome - read);
            var keeps = (double)kept / read;
            var allKeep = (double)rows.Length / withOutcome;
            if (keeps > WarnedRatio * othersKeep || Binomial.CDF(allKeep, read, kept) > Chance)
                continue;

            var cause = used.MaxBy(column => all.Count(row => codes[row] == code && column.IsMissing(row)))!;
            var share = kept == 0 ? "All" : $"{read - kept} of the";
            var loss =
                $"{share} {read} rows with outcome {Wording.Quote(value.Label)} are left out, mostly for want of "
                + $"{cause.QuotedName}, against {100 * (1 - othersKeep):0}% of the other rows.";
            var advice = Advice(cause, roles);
            if (keeps <= NearlyAllLost && keeps <= RefusedRatio * othersKeep && read >= FewestToRefuse)
                throw new InputException($"{loss} A fit of the rest would be wrong. {advice}");
            notices.Warn(DoubtCodes.RowsLostByOutcome, $"{loss} That biases every curve. {advice}");
        }

        return losses;
    }

    private static string Advice(Column cause, Roles roles)
    {
        if (roles.FollowUpColumns.Contains(cause))
            return "Everybody needs a time, and for the censored it is that of the last contact.";
        if (roles.Design.Needed.Contains(cause))
            return "Everybody needs a value there.";
        return $"Fill it in, or add {new Remedy("--exclude", cause.Name)}.";
    }
}
