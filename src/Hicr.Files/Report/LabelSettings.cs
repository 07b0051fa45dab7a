using Hicr.Engine;
using Hicr.Engine.Frame.Cohorts;
using Hicr.Files.Input;
using Hicr.Files.Input.Columns;

namespace Hicr.Files.Report;

/// <summary>Reads --label. A name that fits nothing is refused, or its label would silently go missing.</summary>
internal static class LabelSettings
{
    private const string None = "none";

    /// <param name="earlier">The labels so far.</param>
    /// <param name="settings">Each is NAME=TEXT, NAME= to take a label away, or none to take all earlier ones.</param>
    /// <param name="data">The cohort.</param>
    /// <param name="groupings">The groups that curves are drawn for, whose columns need not be in the model.</param>
    public static Dictionary<string, string> Apply(
        IReadOnlyDictionary<string, string> earlier,
        IReadOnlyList<string> settings,
        DataSummary data,
        IEnumerable<Grouping> groupings
    )
    {
        CovariateColumn[] factors =
        [
            .. data.Factors(),
            .. groupings.Select(by => new CovariateColumn(by.Column, by.Labels)),
        ];
        string[] names =
        [
            .. data.Risks,
            data.TimeColumn,
            data.EventColumn,
            .. data.Columns.Concat(factors).Select(column => column.Name).Distinct(),
        ];
        string[] levels = [.. factors.SelectMany(factor => factor.Levels!.Select(level => $"{factor.Name}={level}"))];

        var labels = settings.Contains(None) ? [] : earlier.ToDictionary();
        foreach (var setting in settings.Where(setting => setting != None))
        {
            var name = ColumnNames.NamedBy(setting, [.. names, .. levels], known => known)
                ?? throw Unknown(setting, names);
            var text = ColumnNames.Tidy(ColumnNames.ValueFor(name, setting)!);
            if (text.Contains('=') && Array.Find(factors, factor => factor.Name == name) is { } factor)
                throw UnknownLevel(factor, setting);
            if (text.Length == 0)
                labels.Remove(name);
            else
                labels[name] = text;
        }

        RequireDistinct(labels, data.Risks);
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

    private static InputException Unknown(string setting, string[] names)
    {
        var problem = setting.Contains('=')
            ? $"--label {Wording.Quote(setting)} names no risk or column of this analysis."
            : $"--label takes NAME=TEXT, not {Wording.Quote(setting)}. A label with a comma goes in double quotes.";
        return new InputException($"{problem} The names are {Wording.Quotes(names, most: 30)}.");
    }

    private static InputException UnknownLevel(CovariateColumn factor, string setting) =>
        new(
            $"--label {Wording.Quote(setting)} names no level of {Wording.Quote(factor.Name)}. "
                + $"Its levels are {Wording.Quotes(factor.Levels!)}."
        );
}
