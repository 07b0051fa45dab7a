using Hicr.Engine.Analyses.Sweep;
using Hicr.Engine.Frame.BaseHazards;

namespace Hicr.Files.Input.Doubts;

/// <summary>The codes of the warnings about a table. Scripts can rely on them.</summary>
internal static class DoubtCodes
{
    public const string LeakLeftOut = "leak-left-out";
    public const string Leak = "leak";
    public const string MissingCode = "missing-code";
    public const string DatesAsNumbers = "dates-as-numbers";
    public const string RepeatedPeople = "repeated-people";
    public const string DuplicateRows = "duplicate-rows";
    public const string EntryNotUsed = "entry-not-used";
    public const string DesignNotUsed = "design-not-used";
    public const string Gaps = "gaps";
    public const string CensoringReason = "censoring-reason";
    public const string UnknownOutcome = "unknown-outcome";
    public const string RowsLostByOutcome = "rows-lost-by-outcome";
    public const string NoTimeAtRisk = "no-time-at-risk";
    public const string ThinStart = "thin-start";
    public const string LevelAsMissing = "level-as-missing";
    public const string DoubtfulLevel = "doubtful-level";
    public const string Identifier = "identifier";
    public const string HiddenRows = "hidden-rows";
    public const string HiddenErrors = "hidden-errors";

    // These are of new people, for whom nothing is stored.
    public const string RowsLeftOut = "rows-left-out";
    public const string OtherUnit = "other-unit";

    /// <summary>
    /// Whether the mistake that a warning points to could by itself make a cohort seem to have classes.
    /// </summary>
    public static bool CouldCauseClasses(string code) =>
        code
            is Leak
                or MissingCode
                or DatesAsNumbers
                or RepeatedPeople
                or DuplicateRows
                or EntryNotUsed
                or DesignNotUsed
                or CensoringReason
                or UnknownOutcome
                or RowsLostByOutcome
                or Identifier
                or HiddenRows
                or HiddenErrors
                or CoarseTimes.WarningCode
                or StratumKnots.WarningCode;
}
