using Hicr.Engine;
using Hicr.Engine.Frame.Cohorts;
using Hicr.Files.Input.Calendar;
using Hicr.Files.Input.Columns;
using Hicr.Files.Input.Doubts;

namespace Hicr.Files.Input.Meaning;

/// <summary>
/// Where each row's exit and entry are: in a column each, or to be worked out from several and from dates.
/// </summary>
internal sealed class TimeColumns
{
    private readonly Column[] exits;
    private readonly Column? entry;
    private readonly Column? origin;
    private readonly TimeUnit unit;

    /// <param name="exits">A row's exit is in the first of these that has a value.</param>
    /// <param name="entry">The delayed entry, or null.</param>
    /// <param name="origin">The date from which time runs, or null.</param>
    /// <param name="unit">What the time since then is counted in; years if null.</param>
    public TimeColumns(Column[] exits, Column? entry, Column? origin, TimeUnit? unit)
    {
        if (origin is null && unit is not null)
            throw new InputException("--unit is for times from dates, and needs --origin.");
        this.exits = exits;
        this.entry = entry;
        this.origin = origin;
        this.unit = unit ?? TimeUnit.Years;

        string[] names = [.. exits.Select(exit => exit.Name)];
        if (origin is null)
        {
            Time = exits is [var only] ? only : exits[0].Beside(string.Join(',', names));
            Entry = entry;
            Source = exits.Length > 1 ? new TimeSource(names) : null;
            return;
        }

        Time = origin.Beside($"{Names.Spell(this.unit)} since {origin.Name}");
        Entry = entry?.Beside(entry.Name);
        Source = new TimeSource(names, origin.Name, this.unit);
        foreach (var column in InTable)
            column.KeepsEveryWord = true;
    }

    /// <summary>Each row's exit, once <see cref="WorkOut"/> has run.</summary>
    public Column Time { get; }

    /// <summary>Each row's entry on the same scale, or null without delayed entry.</summary>
    public Column? Entry { get; }

    /// <summary>Null if the time is simply a column of the table.</summary>
    public TimeSource? Source { get; }

    /// <summary>The columns of the table that the times come from.</summary>
    public Column[] InTable => [.. exits, .. new[] { entry, origin }.OfType<Column>()];

    /// <summary>
    /// Works out the times and checks them. Call it once the rows are read and decimal marks are settled.
    /// </summary>
    public void WorkOut(Notices notices)
    {
        if (origin is not null)
        {
            var clock = new Clock(origin, unit, notices);
            FillTime(Array.ConvertAll(exits, clock.TimesTo));
            Entry?.AddNumbers(clock.TimesTo(entry!));
        }
        else if (exits.Length > 1)
        {
            foreach (var exit in exits)
                FollowUp.RequireTimes(exit);
            FillTime(Array.ConvertAll(exits, exit => exit.NumbersOrNaN()));
        }

        FollowUp.Check(Time, Entry);
    }

    /// <summary>Warns of odd values among the exits of some rows, by the column that they stand in.</summary>
    public void WarnOfOddTimes(int[] rows, Notices notices)
    {
        if (origin is not null)
            return;
        foreach (var exit in exits)
        {
            var filled = exit.MissingCells == 0 ? rows : Array.FindAll(rows, row => !exit.IsMissing(row));
            if (filled.Length > 0)
                NumberColumns.CheckTimes(exit, exit.Pick(filled), notices);
        }
    }

    private void FillTime(double[][] candidates)
    {
        var times = candidates[0];
        foreach (var fallback in candidates.Skip(1))
        {
            for (var row = 0; row < times.Length; row++)
                times[row] = double.IsNaN(times[row]) ? fallback[row] : times[row];
        }

        Time.AddNumbers(times);
    }
}
