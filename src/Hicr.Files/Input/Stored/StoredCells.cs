using System.Globalization;
using System.Text;
using System.Text.Unicode;
using Hicr.Engine;
using Hicr.Files.Input.Tables;

namespace Hicr.Files.Input.Stored;

/// <summary>Spells stored values as the cells of a row.</summary>
internal sealed class StoredCells
{
    private const int LongestNumber = 40;

    // Whole numbers below this fit a long.
    private const double LongestWhole = 1e18;

    private readonly char[] digits = new char[LongestNumber];

    /// <summary>Whether any text so far was not valid UTF-8.</summary>
    public bool MetWindows1252 { get; private set; }

    /// <summary>Refuses a text that would take a row past the limit on a line.</summary>
    public static void RequireRoom(Row row, long textLength)
    {
        if (row.TotalLength + textLength > Limits.LineLength)
        {
            throw new InputException(
                $"Row {row.Line} is longer than {Limits.LineLength:N0} characters, which is the limit. "
                    + "Leave out the columns with long texts."
            );
        }
    }

    /// <summary>Decodes UTF-8, or else Windows-1252, which has all the letters of Latin-1.</summary>
    public string Decode(ReadOnlySpan<byte> text)
    {
        if (Utf8.IsValid(text))
            return Encoding.UTF8.GetString(text);
        MetWindows1252 = true;
        return CodePagesEncodingProvider.Instance.GetEncoding(1252)!.GetString(text);
    }

    public void AddText(Row row, ReadOnlySpan<byte> text)
    {
        RequireRoom(row, text.Length);
        row.Add(Decode(text));
    }

    /// <summary>Adds a number with all its digits, which an identifier needs.</summary>
    public void AddExact<T>(Row row, T number)
        where T : ISpanFormattable
    {
        number.TryFormat(digits, out var length, format: default, CultureInfo.InvariantCulture);
        row.Add(digits.AsSpan(0, length), isStoredAsNumber: true);
    }

    /// <summary>
    /// Adds the shortest decimal that is stored as this number, so that 0.1 in four bytes is 0.1 and not 0.100000001.
    /// </summary>
    public void AddFloating<T>(Row row, T number)
        where T : System.Numerics.IFloatingPointIeee754<T>
    {
        var wide = double.CreateTruncating(number);
        if (double.IsNaN(wide))
            row.Add("");
        else if (double.IsInfinity(wide))
            row.Add(wide > 0 ? "Inf" : "-Inf");
        else if (double.IsInteger(wide) && Math.Abs(wide) < LongestWhole)
            AddExact(row, (long)wide);
        else
            AddExact(row, number);
    }

    /// <summary>Adds a moment as 2020-01-31, with its time of day unless that is midnight.</summary>
    /// <param name="row">Where to.</param>
    /// <param name="ticks">The tenths of a microsecond since the year 1 began.</param>
    public void AddMoment(Row row, Int128 ticks)
    {
        if (ticks < 0 || ticks > DateTime.MaxValue.Ticks)
        {
            row.Add(ticks < 0 ? "before year 1" : "after year 9999");
            return;
        }

        var moment = new DateTime((long)ticks);
        var form = moment.TimeOfDay == TimeSpan.Zero ? "yyyy-MM-dd" : "yyyy-MM-dd HH:mm:ss.FFFFFFF";
        moment.TryFormat(digits, out var length, form, CultureInfo.InvariantCulture);
        row.Add(digits.AsSpan(0, length));
    }
}
