using Hicr.Engine;
using Hicr.Engine.Frame.Cohorts;
using Hicr.Files.Input.Columns;
using Hicr.Files.Input.Tables;

namespace Hicr.Files.Input.Meaning;

/// <summary>The columns that a fit's options name, checked against the header before any row is read.</summary>
internal sealed class Roles
{
    // Some of the other columns may yet turn out to be identifiers or dates.
    private const int MostCandidates = 2 * CohortCheck.MaxCovariates;

    public Roles(Header header, ColumnSet columns, ReadOptions options)
    {
        var taken = new Dictionary<int, string>();
        Time = Take(options.Time, "--time");
        Event = Take(options.Event, "--event");
        Event.KeepsBlanks = options.Censored.Contains(Column.Blank);
        Entry = options.Entry is null ? null : Take(options.Entry, "--entry");
        if (options.Id is not null)
            Claim(options.Id, "--id");
        var names = options.Covariates
            ?? [.. header.Names.Where((name, place) => name.Length > 0 && !taken.ContainsKey(place))];
        if (names.Count > (options.Covariates is null ? MostCandidates : CohortCheck.MaxCovariates))
            throw new InputException(
                $"There are {names.Count} covariate columns, and the limit is {CohortCheck.MaxCovariates}. "
                    + "Name fewer with --covariates."
            );
        Candidates = [.. names.Select(name => Take(name, "--covariates"))];
        By = [.. options.By.Select(name => columns.Want(name, "--by")).Distinct()];
        Categorical = [.. options.Categorical.Select(name => columns.Want(name, "--categorical"))];
        if (Categorical.Except(Candidates).Except(By).FirstOrDefault() is { } idle)
            throw idle.Fault("is named by --categorical, but is not among the covariates.");
        foreach (var setting in options.References)
        {
            // A name may itself hold an equals sign, and so may a level such as >=65.
            var column = Candidates
                .Where(one => ColumnNames.ValueFor(one.Name, setting) is not null)
                .MaxBy(one => setting.StartsWith(one.Name, StringComparison.Ordinal))
                ?? throw (
                    setting.Split('=') is [var name, _, ..]
                        ? columns
                            .Want(name, "--reference")
                            .Fault("is named by --reference, but is not among the covariates.")
                        : new InputException($"--reference takes column=level, not {Wording.Quote(setting)}.")
                );
            if (!References.TryAdd(column, ColumnNames.ValueFor(column.Name, setting)!))
                throw column.Fault("is given more than one --reference.");
        }

        Column Take(string name, string role) => columns.Want(Claim(name, role), ColumnNames.Tidy(name));

        int Claim(string name, string role)
        {
            var place = header.Find(name, role);
            return taken.TryAdd(place, role)
                ? place
                : throw new InputException(
                    $"Column {Wording.Quote(name)} is named by {taken[place]} and again by {role}, but can have only one role."
                );
        }
    }

    public Column Time { get; }

    public Column Event { get; }

    public Column? Entry { get; }

    /// <summary>The covariates that were named, or else every other column that has a name.</summary>
    public IReadOnlyList<Column> Candidates { get; }

    public IReadOnlyList<Column> By { get; }

    public HashSet<Column> Categorical { get; }

    public Dictionary<Column, string> References { get; } = [];
}
