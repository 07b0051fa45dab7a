using Hicr.Engine;
using Hicr.Engine.Frame.Cohorts;
using Hicr.Files.Input.Columns;
using Hicr.Files.Input.Doubts;
using Hicr.Files.Input.Meaning;

namespace Hicr.Files.Input.Calendar;

/// <summary>Turns dates into the time since each row's origin.</summary>
internal sealed class Clock
{
    private const double DaysInYear = 365.25;

    // Excel, R, Stata and SAS count days from 1900, 1960 or 1970. Seconds since then are far more.
    private const double MostDays = 100_000;

    // No duration is longer than a life. In days that would reach today's counts of days, so the bound is lower.
    private const double MostYears = 130;
    private const double MostDaysOfDuration = 10_000;

    private readonly Column origin;
    private readonly TimeUnit unit;
    private readonly Notices notices;
    private readonly Kind kind;
    private readonly double[] starts;

    public Clock(Column origin, TimeUnit unit, Notices notices)
    {
        this.origin = origin;
        this.unit = unit;
        this.notices = notices;
        kind = KindOf(origin);
        starts = Days(origin);
        if (kind == Kind.Years)
            notices.Note($"Column {origin.QuotedName} was read as calendar years.");
    }

    private enum Kind
    {
        Written,
        Years,
        CountOfDays,
    }

    private double DaysInUnit =>
        unit switch
        {
            TimeUnit.Days => 1,
            TimeUnit.Months => DaysInYear / 12,
            _ => DaysInYear,
        };

    /// <summary>Each row's time from its origin to its date in the column, and NaN if either is missing.</summary>
    public double[] TimesTo(Column column)
    {
        if (column.MissingCells == column.Rows || HoldsDurations(column))
            return column.NumbersOrNaN();
        if (KindOf(column) != kind)
        {
            throw column.Fault(
                $"holds {Describe(KindOf(column))}, but the origin {origin.QuotedName} holds {Describe(kind)}. "
                    + "Write both as 2020-01-31."
            );
        }

        double[] times = [.. Days(column).Zip(starts, (day, start) => (day - start) / DaysInUnit)];
        var early = Array.FindIndex(times, time => time < 0);
        if (early >= 0)
        {
            throw column.Fault(
                $"has {Wording.Count(times.Count(time => time < 0), "date")} before the origin in {origin.QuotedName}, "
                    + $"first on {column.Place(early)}. Correct such rows. "
                    + "A year of two digits is read as 1950 to 2049."
            );
        }

        return times;
    }

    private static Kind KindOf(Column column)
    {
        if (DateColumn.IsWritten(column))
            return Kind.Written;
        NumberColumns.RequireNumbers(column);
        if (column.Numbers().Any(number => Math.Abs(number) > MostDays))
            throw column.Fault(
                "has numbers that are too large to count days. If they count seconds, write the dates as 2020-01-31."
            );
        return column.Numbers().All(number => number is >= 1800 and <= 2200) ? Kind.Years : Kind.CountOfDays;
    }

    private static string Describe(Kind kind) =>
        kind switch
        {
            Kind.Written => "written dates",
            Kind.Years => "calendar years",
            _ => "numbers",
        };

    /// <summary>
    /// Whether the column needs no origin, as an age at exit beside a date of entry and one of birth.
    /// </summary>
    private bool HoldsDurations(Column column)
    {
        // Beside a count of days, a number of days could be either. It is then taken for a date.
        var most = unit == TimeUnit.Days ? MostDaysOfDuration : MostYears * DaysInYear / DaysInUnit;
        var couldBe = column.TextCells == 0 && (kind != Kind.CountOfDays || unit != TimeUnit.Days);
        if (!couldBe || KindIsYears(column) || !column.Numbers().All(number => number >= 0 && number <= most))
            return false;
        notices.Note(
            $"Column {column.QuotedName} holds no dates, and was read as {Names.Spell(unit)} since {origin.QuotedName}."
        );
        return true;
    }

    private static bool KindIsYears(Column column) => !DateColumn.IsWritten(column) && KindOf(column) == Kind.Years;

    private double[] Days(Column column) =>
        kind switch
        {
            Kind.Written => DateColumn.Read(column, notices),
            Kind.Years => Array.ConvertAll(column.NumbersOrNaN(), year => year * DaysInYear),
            _ => DateColumn.ReadCounts(column, notices),
        };
}
