using System.Globalization;
using System.Text.RegularExpressions;

namespace Hicr.Files.Input.Calendar;

/// <summary>
/// What a text means if days come before months, and what if they come after. Each is in days since 1 January of the
/// year 1, or NaN if it is no date. Most texts mean the same either way.
/// </summary>
internal readonly partial record struct WrittenDate(double DayFirst, double MonthFirst)
{
    // A year of two digits lies in the hundred years up to this. A wrong guess puts an exit before its origin.
    private const int LastYearOfTwoDigits = 2049;

    // Year, month and day are brought into these forms first, with a space between each two.
    private static readonly string[] PlainForms =
    [
        "yyyy M d",
        "d MMM yyyy",
        "d MMMM yyyy",
        "MMM d yyyy",
        "MMMM d yyyy",
        "d MMM yy",
        "d MMMM yy",
        "MMM d yy",
        "yyyy MMM d",
    ];
    private static readonly string[] DayFirstForms = [.. PlainForms, "d M yyyy", "d M yy"];
    private static readonly string[] MonthFirstForms = [.. PlainForms, "M d yyyy", "M d yy"];
    private static readonly string[] ClockForms = ["H:mm", "H:mm:ss.FFFFFFF", "h:mm tt", "h:mm:ss tt"];
    private static readonly CultureInfo English = EnglishCalendar();

    public bool IsDate => !double.IsNaN(DayFirst) || !double.IsNaN(MonthFirst);

    public static WrittenDate Parse(string text)
    {
        var timeOfDay = TimeOfDay().Match(text);
        var fraction = 0.0;
        if (timeOfDay.Success)
        {
            var isTime = TimeOnly.TryParseExact(
                timeOfDay.Groups["clock"].Value,
                ClockForms,
                English,
                DateTimeStyles.None,
                out var time
            );
            fraction = isTime ? time.ToTimeSpan().TotalDays : double.NaN;
            text = text[..timeOfDay.Index];
        }

        var parts = string.Join(' ', Part().Matches(text).Select(part => part.Value));
        parts = parts.Replace("Sept ", "Sep ", StringComparison.OrdinalIgnoreCase);
        return new WrittenDate(Day(parts, DayFirstForms) + fraction, Day(parts, MonthFirstForms) + fraction);
    }

    /// <summary>The day that a number such as 20200131 stands for, or NaN.</summary>
    public static double FromDigits(double number) => Day($"{number}", ["yyyyMMdd"]);

    private static double Day(string text, string[] forms) =>
        DateOnly.TryParseExact(text, forms, English, DateTimeStyles.None, out var date) ? date.DayNumber : double.NaN;

    private static CultureInfo EnglishCalendar()
    {
        var culture = (CultureInfo)CultureInfo.InvariantCulture.Clone();
        culture.DateTimeFormat.Calendar = new GregorianCalendar { TwoDigitYearMax = LastYearOfTwoDigits };
        return culture;
    }

    // SAS puts a colon before the time, and ISO 8601 a T.
    [GeneratedRegex(
        @"(?<=\d)[ T:]+(?<clock>\d\d?:\d\d(:\d\d(\.\d+)?)?( [AP]M)?)(Z| UTC)?$",
        RegexOptions.IgnoreCase | RegexOptions.ExplicitCapture
    )]
    private static partial Regex TimeOfDay();

    // Anything but the usual separators stays, so that it makes the text no date.
    [GeneratedRegex(@"\d+|[^\d\-/., ]+")]
    private static partial Regex Part();
}
