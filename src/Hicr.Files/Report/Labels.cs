using Hicr.Engine;
using Hicr.Engine.Frame.Cohorts;

namespace Hicr.Files.Report;

/// <summary>What the report calls risks, columns, levels and times: the user's words, or else the table's.</summary>
internal sealed class Labels(DataSummary data, ReportOptions options)
{
    /// <summary>The table's own words, as the terminal uses them.</summary>
    public Labels(DataSummary data)
        : this(data, ReportOptions.Default) { }

    /// <summary>What time is counted in, if that is known.</summary>
    public string? Unit { get; } = options.TimeUnit ?? UnitFromDates(data);

    /// <summary>The primary risk within a sentence.</summary>
    public string Primary => Risk(data.Risks[0]);

    /// <summary>The same where its size is meant: "the risk of progression", or "risk 1".</summary>
    public string PrimaryAsRisk => HasPrimaryLabel ? $"the risk of {Primary}" : Primary;

    public bool HasPrimaryLabel => options.Labels.ContainsKey(KeyOfRisk(data, data.Risks[0]));

    /// <summary>For an axis or the head of a column: "follow-up (months)".</summary>
    public string TimeTitle
    {
        get
        {
            var name = Column(data.TimeColumn);
            return Unit is { } unit && !name.Split(' ').Contains(unit) ? $"{name} ({unit})" : name;
        }
    }

    /// <summary>What a rate is per: "month", or "unit of time".</summary>
    public string OneUnit => Unit is { } unit ? Singular(unit) : $"unit of {Column(data.TimeColumn)}";

    public static string KeyOfRisk(DataSummary data, string risk) => $"{data.EventColumn}={risk}";

    /// <summary>Null unless hicr itself has worked the times out from dates.</summary>
    public static string? UnitFromDates(DataSummary data) =>
        data.TimeSource is { Origin: not null } source ? Names.Spell(source.Unit ?? TimeUnit.Years) : null;

    /// <summary>Within a sentence: "progression", or "risk 1".</summary>
    public string Risk(string risk) =>
        options.Labels.GetValueOrDefault(KeyOfRisk(data, risk)) ?? $"risk {Words.Named(risk)}";

    public string RiskTitle(string risk) => Words.Capitalised(Risk(risk));

    /// <summary>Where a heading has already said that it is a risk: "progression", or "1".</summary>
    public string BareRisk(string risk) => Level(data.EventColumn, risk);

    public string Column(string name) => options.Labels.GetValueOrDefault(name, name);

    public string Level(string column, string level) => options.Labels.GetValueOrDefault($"{column}={level}", level);

    /// <summary>"sex: female".</summary>
    public string Group(string column, string level) => $"{Column(column)}: {Level(column, level)}";

    /// <summary>A covariate, which may be one level of a factor.</summary>
    public string Term(string term)
    {
        var factor = data.Factors().FirstOrDefault(factor => factor.Terms().Contains(term));
        if (factor is null)
            return Column(term);

        var isLabelled = options.Labels.ContainsKey(factor.Name) || options.Labels.ContainsKey(term);
        return isLabelled ? Group(factor.Name, term[(factor.Name.Length + 1)..]) : term;
    }

    /// <summary>A time after "by" or "at": "180 months", or "time = 180".</summary>
    public string When(double time)
    {
        if (Unit is not { } unit)
            return $"{Column(data.TimeColumn)} = {Words.Number(time)}";
        return $"{Words.Number(time)} {(time == 1 ? Singular(unit) : unit)}";
    }

    /// <summary>Which of the table's names each label stands for. Null if there are no labels.</summary>
    public string? Key()
    {
        var risks = data.Risks.ToDictionary(risk => KeyOfRisk(data, risk), risk => $"risk {Words.Named(risk)}");
        var pairs = options.Labels.Select(pair => $"“{pair.Value}” is {risks.GetValueOrDefault(pair.Key, pair.Key)}");
        return options.Labels.Count == 0
            ? null
            : $"Warnings and data files use the table's own names, in which {Words.List(pairs)}.";
    }

    /// <summary>A short unit such as "ms" is no plural.</summary>
    private static string Singular(string unit) => unit is [_, _, _, .., 's'] ? unit[..^1] : unit;
}
