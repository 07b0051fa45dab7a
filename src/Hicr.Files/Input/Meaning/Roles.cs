using Hicr.Engine;
using Hicr.Engine.Frame.Cohorts;
using Hicr.Files.Input.Columns;
using Hicr.Files.Input.Designs;
using Hicr.Files.Input.Doubts;
using Hicr.Files.Input.Tables;

namespace Hicr.Files.Input.Meaning;

/// <summary>The columns that a fit's options name, checked against the header before any row is read.</summary>
internal sealed class Roles
{
    // More than a model can have, since some of them may yet turn out to be identifiers or dates.
    private const int MostDefaultCandidates = 2 * CohortCheck.MaxCovariates;

    private const string Excluded = "--exclude";
    private const string Bookkeeping = "the imputations' bookkeeping";

    private readonly bool areCovariatesNamed;
    private readonly Header header;
    private readonly ColumnSet columns;

    // The option that has claimed each column, by the column's place in the header.
    private readonly Dictionary<int, string> roleByPlace = [];

    public Roles(Header header, ColumnSet columns, ReadOptions options)
    {
        this.header = header;
        this.columns = columns;

        var exits = Array.ConvertAll(NameList.Split(options.Time, header), name => Take(name, "--time"));
        Event = TakeOutcome(options);
        var entry = options.Entry is null ? null : Take(options.Entry, "--entry");
        var origin = options.Origin is null ? null : Take(options.Origin, "--origin");
        Times = new TimeColumns(exits, entry, origin, options.Unit);
        if (options.From is not null && Entry is null)
            throw new InputException("--from is for delayed entry, and needs --entry.");
        if (options.Id is not null)
            Claim(options.Id, "--id");
        Column? TakeIfNamed(string? name, string role) => name is null ? null : Take(name, role);
        Design = new DesignColumns(
            TakeIfNamed(options.Strata, "--strata"),
            TakeIfNamed(options.Frequency, "--frequency"),
            TakeIfNamed(options.Weights, "--weights"),
            TakeIfNamed(options.Imputation, "--imputation")
        );
        foreach (var name in options.Exclude.Distinct())
            Claim(name, Excluded);
        foreach (var (place, name) in header.Names.Index())
        {
            if (Design.Imputation is not null && StackedImputations.IsBookkeeping(name))
                roleByPlace.TryAdd(place, Bookkeeping);
        }

        areCovariatesNamed = options.Covariates is not null;
        var unclaimed = header.Names.Index().Where(column => !roleByPlace.ContainsKey(column.Index)).ToList();
        Candidates = TakeCandidates(options.Covariates);

        // These are looked at only for signs that a person has several rows.
        foreach (var place in RepeatedRows.IdentifierPlaces(header, options.Id))
            columns.Watch(place);
        var starts = header.Names.Index().Where(column => Entry is null && DelayedEntry.MayName(column.Item));
        starts = starts.Where(column => roleByPlace.GetValueOrDefault(column.Index) is null or "--covariates");
        PossibleStarts = [.. starts.Select(column => columns.Want(column.Index, column.Item))];

        var designs = unclaimed.Where(column =>
            UnusedDesigns.OptionFor(column.Item) is { } option && !roleByPlace.ContainsValue(option)
        );
        var unnamed = designs.Where(column => !(areCovariatesNamed && roleByPlace.ContainsKey(column.Index)));
        PossibleDesigns = [.. unnamed.Select(column => columns.Want(column.Index, column.Item))];

        // These options claim nothing, since they may name a column that has another role.
        By = [.. options.By.Select(name => columns.Want(name, "--by")).Distinct()];
        Categorical = [.. options.Categorical.Select(name => columns.Want(name, "--categorical"))];
        var unused = Categorical.Except(Candidates).Except(By).FirstOrDefault(column => column != Design.Strata);
        if (unused is not null)
            throw unused.Fault("is named by --categorical, but is not among the covariates.");
        foreach (var setting in options.References)
            AddReference(setting);
    }

    public TimeColumns Times { get; }

    public Column Time => Times.Time;

    public OutcomeColumn Event { get; }

    public Column? Entry => Times.Entry;

    /// <summary>The time, the event and, if there is one, the entry. Ask once the rows are read.</summary>
    public Column[] FollowUpColumns => Entry is null ? [Time, Event.Values] : [Time, Event.Values, Entry];

    /// <summary>Without --entry: the columns that are named as one would be.</summary>
    public IReadOnlyList<Column> PossibleStarts { get; }

    public DesignColumns Design { get; }

    /// <summary>The columns that are named as one of those would be, and that no option names.</summary>
    public IReadOnlyList<Column> PossibleDesigns { get; }

    /// <summary>The covariates that were named, or else every other column that has a name.</summary>
    public IReadOnlyList<Column> Candidates { get; }

    /// <summary>The columns to draw curves by.</summary>
    public IReadOnlyList<Column> By { get; }

    /// <summary>The columns that are factors whatever they hold.</summary>
    public HashSet<Column> Categorical { get; }

    /// <summary>The reference level of each column for which one was named.</summary>
    public Dictionary<Column, string> References { get; } = [];

    /// <summary>The columns that can have levels. Ask once the rows are read.</summary>
    public Column[] PossibleFactors =>
        [Event.Values, .. Candidates, .. By, .. Design.Strata is { } strata ? [strata] : Array.Empty<Column>()];

    public bool IsCategorical(Column column) => Categorical.Contains(column);

    /// <summary>Whether an option names the candidate, which is then never left out.</summary>
    public bool IsNamed(Column column) => areCovariatesNamed || IsCategorical(column) || References.ContainsKey(column);

    /// <summary>The columns that are neither follow-up nor candidates, each with what becomes of it.</summary>
    public IEnumerable<(string Name, string Use)> OtherColumns()
    {
        foreach (var (place, name) in header.Names.Index().Where(column => column.Item.Length > 0))
        {
            var use = roleByPlace.GetValueOrDefault(place) switch
            {
                "--id" => "identifier",
                "--origin" => "the date from which time runs",
                "--time" when Times.Source is not null => "exit",
                "--strata" => "strata",
                "--frequency" => "how many people the row stands for",
                "--weights" => "sampling weight",
                "--imputation" => "the imputation's number",
                Excluded => "left out: --exclude names it",
                Bookkeeping => $"left out: {Bookkeeping}",
                null => "not used",
                _ => null,
            };
            if (use is not null)
                yield return (name, use);
        }
    }

    private OutcomeColumn TakeOutcome(ReadOptions options)
    {
        var taken = Array.ConvertAll(NameList.Split(options.Event, header), name => Take(name, "--event"));
        if (taken.Length > 1 && options.Censored.Count > 0)
            throw new InputException(
                "--censored does not go with several columns in --event: a row without any event is censored."
            );
        taken[0].KeepsBlanks = options.Censored.Contains(Column.Blank);
        return new OutcomeColumn(taken);
    }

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
        string[] names = named is null ? UnclaimedNames() : [.. named.Where(name => !IsExcluded(name))];
        var most = named is null ? MostDefaultCandidates : CohortCheck.MaxCovariates;
        if (names.Length > most)
        {
            throw new InputException(
                $"There are {names.Length} covariate columns, and the limit is {CohortCheck.MaxCovariates}. "
                    + "Name fewer with --covariates."
            );
        }

        return [.. names.Select(name => Take(name, "--covariates"))];
    }

    private bool IsExcluded(string name) =>
        roleByPlace.GetValueOrDefault(header.Find(name, "--covariates")) is Excluded;

    private string[] UnclaimedNames() =>
        [.. header.Names.Where((name, place) => name.Length > 0 && !roleByPlace.ContainsKey(place))];

    /// <summary>Takes one <c>column=level</c> of --reference.</summary>
    private void AddReference(string setting)
    {
        var factor = ColumnNames.NamedBy(setting, Candidates, column => column.Name)
            ?? throw UnmatchedReference(setting);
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
