using Hicr.Engine;
using Hicr.Engine.Frame.Cohorts;
using Hicr.Files.Input.Columns;
using Hicr.Files.Input.Tables;

namespace Hicr.Files.Input.Meaning;

/// <summary>The columns that a fit's options name, checked against the header before any row is read.</summary>
internal sealed class Roles
{
    // More than a model can have, since some of them may yet turn out to be identifiers or dates.
    private const int MostDefaultCandidates = 2 * CohortCheck.MaxCovariates;

    private readonly Header header;
    private readonly ColumnSet columns;

    // The option that has claimed each column, by the column's place in the header.
    private readonly Dictionary<int, string> roleByPlace = [];

    public Roles(Header header, ColumnSet columns, ReadOptions options)
    {
        this.header = header;
        this.columns = columns;

        Time = Take(options.Time, "--time");
        Event = Take(options.Event, "--event");
        Event.KeepsBlanks = options.Censored.Contains(Column.Blank);
        Entry = options.Entry is null ? null : Take(options.Entry, "--entry");
        if (options.Id is not null)
            Claim(options.Id, "--id");
        Candidates = TakeCandidates(options.Covariates);

        // These options claim nothing, since they may name a column that has another role.
        By = [.. options.By.Select(name => columns.Want(name, "--by")).Distinct()];
        Categorical = [.. options.Categorical.Select(name => columns.Want(name, "--categorical"))];
        var unused = Categorical.Except(Candidates).Except(By).FirstOrDefault();
        if (unused is not null)
            throw unused.Fault("is named by --categorical, but is not among the covariates.");
        foreach (var setting in options.References)
            AddReference(setting);
    }

    public Column Time { get; }

    public Column Event { get; }

    public Column? Entry { get; }

    /// <summary>The time, the event and, if there is one, the entry.</summary>
    public Column[] FollowUpColumns => Entry is null ? [Time, Event] : [Time, Event, Entry];

    /// <summary>The covariates that were named, or else every other column that has a name.</summary>
    public IReadOnlyList<Column> Candidates { get; }

    /// <summary>The columns to draw curves by.</summary>
    public IReadOnlyList<Column> By { get; }

    /// <summary>The columns that are factors whatever they hold.</summary>
    public HashSet<Column> Categorical { get; }

    /// <summary>The reference level of each column for which one was named.</summary>
    public Dictionary<Column, string> References { get; } = [];

    public bool IsCategorical(Column column) => Categorical.Contains(column);

    /// <summary>Claims a column, and asks for its cells to be read.</summary>
    private Column Take(string name, string role) => columns.Want(Claim(name, role), ColumnNames.Tidy(name));

    /// <summary>Gives a column its one role, and returns its place in the header.</summary>
    private int Claim(string name, string role)
    {
        var place = header.Find(name, role);
        if (!roleByPlace.TryAdd(place, role))
        {
            throw new InputException(
                $"Column {Wording.Quote(name)} is named by {roleByPlace[place]} and again by {role}, "
                    + "but can have only one role."
            );
        }

        return place;
    }

    private Column[] TakeCandidates(IReadOnlyList<string>? named)
    {
        var names = named ?? UnclaimedNames();
        var most = named is null ? MostDefaultCandidates : CohortCheck.MaxCovariates;
        if (names.Count > most)
        {
            throw new InputException(
                $"There are {names.Count} covariate columns, and the limit is {CohortCheck.MaxCovariates}. "
                    + "Name fewer with --covariates."
            );
        }

        return [.. names.Select(name => Take(name, "--covariates"))];
    }

    private string[] UnclaimedNames() =>
        [.. header.Names.Where((name, place) => name.Length > 0 && !roleByPlace.ContainsKey(place))];

    /// <summary>Takes one <c>column=level</c> of --reference.</summary>
    private void AddReference(string setting)
    {
        // The setting cannot just be split, since a name may hold an equals sign, and so may a level such as >=65.
        Column[] matches = [.. Candidates.Where(column => ColumnNames.ValueFor(column.Name, setting) is not null)];
        if (matches.Length == 0)
            throw UnmatchedReference(setting);

        var inSameCase = Array.Find(matches, column => setting.StartsWith(column.Name, StringComparison.Ordinal));
        var factor = inSameCase ?? matches[0];
        var level = ColumnNames.ValueFor(factor.Name, setting)!;
        if (!References.TryAdd(factor, level))
            throw factor.Fault("is given more than one --reference.");
    }

    private InputException UnmatchedReference(string setting)
    {
        if (!setting.Contains('='))
            return new InputException($"--reference takes column=level, not {Wording.Quote(setting)}.");
        var column = columns.Want(setting.Split('=')[0], "--reference");
        return column.Fault("is named by --reference, but is not among the covariates.");
    }
}
