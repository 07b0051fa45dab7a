namespace Hicr.Files.Input.Stata;

/// <summary>What a variable counts since 1960 began.</summary>
internal enum StataCalendar
{
    /// <summary>Nothing: it is a plain number, as a calendar year is too.</summary>
    None,
    Milliseconds,
    MillisecondsWithLeapSeconds,
    Days,
    Weeks,
    Months,
    Quarters,
    HalfYears,

    /// <summary>The working days of a calendar that is kept in another file.</summary>
    BusinessDays,
}

/// <summary>Stata's dates, which are numbers that only their display format marks as dates.</summary>
internal static class StataDates
{
    private const int FirstYear = 1960;
    private const int WeeksInYear = 52;

    private static readonly DateTime Epoch = new(FirstYear, 1, 1);

    // The months that began right after a leap second, as 100 times the year plus the month.
    // csharpier-ignore
    private static readonly int[] MonthsAfterLeapSeconds =
    [
        197207, 197301, 197401, 197501, 197601, 197701, 197801, 197901, 198001, 198107, 198207, 198307, 198507, 198801,
        199001, 199101, 199207, 199307, 199407, 199601, 199707, 199901, 200601, 200901, 201207, 201507, 201701,
    ];

    /// <summary>Reads a display format such as %tdDD/NN/CCYY. A minus only aligns it, and %d is the old %td.</summary>
    public static StataCalendar Of(string format) =>
        format.AsSpan().TrimStart("%-") switch
        {
            ['t', 'c', ..] => StataCalendar.Milliseconds,
            ['t', 'C', ..] => StataCalendar.MillisecondsWithLeapSeconds,
            ['t', 'd', ..] or ['d', ..] => StataCalendar.Days,
            ['t', 'w', ..] => StataCalendar.Weeks,
            ['t', 'm', ..] => StataCalendar.Months,
            ['t', 'q', ..] => StataCalendar.Quarters,
            ['t', 'h', ..] => StataCalendar.HalfYears,
            ['t', 'b', ..] => StataCalendar.BusinessDays,
            _ => StataCalendar.None,
        };

    /// <summary>The word for a calendar's periods if they are longer than a day, and otherwise null.</summary>
    public static string? PeriodsOf(StataCalendar calendar) =>
        calendar switch
        {
            StataCalendar.Weeks => "weeks",
            StataCalendar.Months => "months",
            StataCalendar.Quarters => "quarters",
            StataCalendar.HalfYears => "half-years",
            _ => null,
        };

    /// <summary>The moment that a count stands for, in ticks since the year 1. A period gives its start.</summary>
    public static Int128 Ticks(double count, StataCalendar calendar) =>
        calendar switch
        {
            StataCalendar.Milliseconds => AfterEpoch(count),
            StataCalendar.MillisecondsWithLeapSeconds => WithoutLeapSeconds(AfterEpoch(count)),
            StataCalendar.Days => AfterEpoch(count * TimeSpan.MillisecondsPerDay),
            StataCalendar.Weeks => StartOfPeriod(count, WeeksInYear),
            StataCalendar.Months => StartOfPeriod(count, 12),
            StataCalendar.Quarters => StartOfPeriod(count, 4),
            _ => StartOfPeriod(count, 2),
        };

    private static Int128 AfterEpoch(double milliseconds) =>
        Epoch.Ticks + (Int128)long.CreateSaturating(Math.Round(milliseconds)) * TimeSpan.TicksPerMillisecond;

    private static Int128 WithoutLeapSeconds(Int128 ticks)
    {
        foreach (var month in MonthsAfterLeapSeconds)
        {
            if (ticks < new DateTime(month / 100, month % 100, 1).Ticks)
                break;
            ticks -= TimeSpan.TicksPerSecond;
        }

        return ticks;
    }

    private static Int128 StartOfPeriod(double count, int periodsInYear)
    {
        var years = Math.Floor(count / periodsInYear);
        if (FirstYear + years is < 1 or > 9999)
            return years < 0 ? Int128.MinValue : Int128.MaxValue;

        // Stata's weeks start afresh on each 1 January, and the last is a day or two longer.
        var newYear = Epoch.AddYears((int)years);
        var period = (int)(Math.Floor(count) - years * periodsInYear);
        var start =
            periodsInYear == WeeksInYear ? newYear.AddDays(7 * period) : newYear.AddMonths(12 / periodsInYear * period);
        return start.Ticks;
    }
}
