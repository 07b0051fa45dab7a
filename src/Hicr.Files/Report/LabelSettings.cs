using Hicr.Engine;
using Hicr.Engine.Frame.Cohorts;
using Hicr.Files.Input;
using Hicr.Files.Input.Columns;

namespace Hicr.Files.Report;

/// <summary>
/// Reads --label. A name that fits nothing is refused, or its label would silently go missing. A label's key is a
/// column's name, or column=level, and a risk is a level of the outcome's column.
/// </summary>
internal sealed class LabelSettings
{
    private const string None = "none";

    private readonly DataSummary data;
    private readonly CovariateColumn[] factors;
    private readonly string[] columns;

    /// <param name="data">The fit's summary.</param>
    /// <param name="dataset">Its table, whose groups need not be in the model.</param>
    public LabelSettings(DataSummary data, Dataset dataset)
    {
        this.data = data;
        var isIndicator = ReportContent.FindIndicators(dataset.Cohort.Intervals);
        var indicators = data.Covariates.Where((_, j) => isIndicator[j]).Select(covariate => covariate.Name);
        factors =
        [
            new CovariateColumn(data.EventColumn, data.Risks),
            .. data.Factors(),
            .. dataset.By.Select(by => new CovariateColumn(by.Column, by.Labels)),
            .. indicators
                .Intersect(data.Columns.Select(column => column.Name))
                .Select(name => new CovariateColumn(name, ["0", "1"])),
        ];
        columns = [data.TimeColumn, .. factors.Concat(data.Columns).Select(column => column.Name).Distinct()];
    }

    /// <param name="earlier">The labels so far.</param>
    /// <param name="settings">Each is NAME=TEXT, NAME= to take a label away, or none to take all earlier ones.</param>
    public Dictionary<string, string> Apply(IReadOnlyDictionary<string, string> earlier, IReadOnlyList<string> settings)
    {
        var labels = settings.Contains(None) ? [] : earlier.ToDictionary();
        var given = settings.Where(setting => setting != None).Select(Read).ToList();
        foreach (var (key, text) in given)
        {
            if (text.Length == 0)
                labels.Remove(key);
            else
                labels[key] = text;
        }

        foreach (var name in given.Select(label => label.Key).Intersect(data.Risks))
            RequireRiskApart(name, labels);
        RequireDistinct(labels, data.Columns.Select(column => column.Name));
        foreach (var factor in factors)
            RequireDistinct(labels, factor.Levels!, prefix: $"{factor.Name}=");
        return labels;
    }

    private static void RequireDistinct(
        Dictionary<string, string> labels,
        IEnumerable<string> names,
        string prefix = ""
    )
    {
        var alike = names.GroupBy(name => labels.GetValueOrDefault(prefix + name, name));
        if (alike.FirstOrDefault(same => same.Count() > 1) is { } same)
            throw new InputException($"--label would call both of {Wording.Quotes(same)} {Wording.Quote(same.Key)}.");
    }

    /// <summary>A name that a column shares with a risk means the column, once the risk has its own label.</summary>
    private void RequireRiskApart(string name, Dictionary<string, string> labels)
    {
        var key = Labels.KeyOfRisk(data, name);
        if (labels.ContainsKey(name) && !labels.ContainsKey(key))
        {
            throw new InputException(
                $"{Wording.Quote(name)} is both a risk and a column (--label). Label the risk as {Wording.Quote(key)}; "
                    + "beside that, the plain name means the column."
            );
        }
    }

    private (string Key, string Text) Read(string setting)
    {
        var levels = factors.SelectMany(factor => factor.Levels!.Select(level => $"{factor.Name}={level}"));
        var name = ColumnNames.NamedBy(setting, [.. columns, .. data.Risks, .. levels], known => known)
            ?? throw Unknown(setting);
        var text = ColumnNames.Tidy(ColumnNames.ValueFor(name, setting)!);

        // That would be meant for a level, and must not become the column's label.
        if (columns.Contains(name) && text.Contains('='))
            throw UnknownLevel(name, setting);
        var isRisk = data.Risks.Contains(name) && !columns.Contains(name);
        return (isRisk ? Labels.KeyOfRisk(data, name) : name, text);
    }

    private InputException Unknown(string setting)
    {
        var problem = setting.Contains('=')
            ? $"--label {Wording.Quote(setting)} names no risk or column of this analysis."
            : $"--label takes NAME=TEXT, not {Wording.Quote(setting)}. A label with a comma goes in double quotes.";
        return new InputException($"{problem} The names are {Wording.Quotes([.. data.Risks, .. columns], most: 30)}.");
    }

    private InputException UnknownLevel(string column, string setting)
    {
        var advice = Array.Find(factors, factor => factor.Name == column) is { } factor
            ? $"Its levels are {Wording.Quotes(factor.Levels!)}."
            : "It has levels only as a column of --by, and its own label can hold no equals sign.";
        return new InputException(
            $"--label {Wording.Quote(setting)} names no level of {Wording.Quote(column)}. {advice}"
        );
    }
}
