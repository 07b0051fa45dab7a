using System.Globalization;
using Hicr.Engine.Frame.Cohorts;
using Hicr.Engine.Inference.Classical;
using Hicr.Engine.Numerics.LinearAlgebra;
using Hicr.Files.Output;
using static Hicr.Files.Report.Words;

namespace Hicr.Files.Report;

/// <summary>A paper's first table: who the people are at entry, with a column for each subgroup.</summary>
internal sealed class Characteristics
{
    private const string Nothing = "–";

    /// <summary>A class of fewer people rounds to nobody.</summary>
    private const double FewestDescribed = 0.5;

    private readonly ReportContent content;
    private readonly Cohort cohort;
    private readonly Labels labels;
    private readonly string[] names;
    private readonly Subgroup[] groups;

    private Characteristics(ReportContent content, IEnumerable<(string Name, Func<int, double> ShareOfRow)> subgroups)
    {
        this.content = content;
        cohort = content.Dataset.Cohort;
        labels = content.Labels;
        var columns = subgroups.Prepend(("everybody", _ => 1)).ToList();
        names = [.. columns.Select(column => column.Item1)];
        groups = [.. columns.Select(column => new Subgroup(cohort, column.Item2))];
    }

    public static CaptionedTable ByOutcome(ReportContent content)
    {
        var outcomes = content.Dataset.Cohort.Outcome;
        (string, Func<int, double>) Column(int outcome, string name) => (name, row => outcomes[row] == outcome ? 1 : 0);

        var table = new Characteristics(content, Outcomes(content).Select(own => Column(own.Outcome, own.Name)));
        return table.Build("The cohort at entry, overall and by outcome.", table.CovariateRows());
    }

    public static CaptionedTable ByClass(ReportContent content)
    {
        (string, Func<int, double>) Column(double[] ofClass, int index) => ($"class {index + 1}", row => ofClass[row]);

        var table = new Characteristics(content, content.ClassProbabilities.Select(Column));
        return table.Build(
            "The cohort at entry, by class. Everybody counts towards a class by their probability of being in it.",
            [.. table.CovariateRows(), .. table.OutcomeRows()]
        );
    }

    /// <summary>The risks, and then censoring, which is outcome 0, if anybody has it.</summary>
    private static IEnumerable<(int Outcome, string Name)> Outcomes(ReportContent content)
    {
        var risks = content.Data.Risks.Select((risk, r) => (r + 1, content.Labels.Risk(risk)));
        return content.Data.Censored > 0 ? risks.Append((0, "censored")) : risks;
    }

    /// <summary>A format with enough decimals to show about a fiftieth of a standard deviation.</summary>
    private static string FormatFor(double spread)
    {
        var magnitude = spread > 0 ? (int)Math.Floor(Math.Log10(spread) + 0.5) : 0;
        return $"F{Math.Clamp(2 - magnitude, 0, 15)}";
    }

    private static string Format(double value, string format)
    {
        if (double.IsNaN(value))
            return Nothing;

        // A mean that rounds to zero has no sign.
        var digits = Math.Abs(value).ToString(format, CultureInfo.InvariantCulture);
        return value < 0 && digits.AsSpan().ContainsAnyExcept('0', '.') ? $"−{digits}" : digits;
    }

    private CaptionedTable Build(string caption, IEnumerable<string[]> rows)
    {
        if (content.Data.Weights is not null)
            caption += " Counts are of the people seen; all else is weighted.";
        if (content.Data.Imputations is not null)
            caption += " Values are means over the imputations.";

        var people = Row("people, n (%)", group => $"{group.People:0} ({Share(group.Weight / groups[0].Weight)})");
        return new CaptionedTable(caption, ["", .. names], [people, .. rows, FollowUpRow()]);
    }

    private static string Share(double share) => Format(100 * share, "F1");

    private string[] Row(string name, Func<Subgroup, string> describe) =>
        [name, .. groups.Select(group => group.People >= FewestDescribed ? describe(group) : Nothing)];

    private string[] Heading(string name) => [$"{name}, n (%)", .. groups.Select(_ => "")];

    private string[] TraitRow(string name, double[] trait) =>
        Row(name, group => $"{Format(group.Count(trait), "F0")} ({Share(group.Mean(trait))})");

    private IEnumerable<string[]> CovariateRows()
    {
        var first = 0;
        foreach (var column in content.Data.Columns)
        {
            var rows = column.Levels is null ? [NumberRow(first)] : FactorRows(column, first);
            foreach (var row in rows)
                yield return row;
            first += column.Terms().Count();
        }

        if (cohort.Strata is null)
            yield break;
        var strata = content.Data.Strata!.Column;
        yield return Heading(labels.Column(strata));
        foreach (var (stratum, name) in cohort.Strata.Names.Index())
        {
            var trait = OverImputations(own => Array.ConvertAll(own.Strata!.OfRow, s => s == stratum ? 1.0 : 0));
            yield return TraitRow(Indent + labels.Level(strata, name), trait);
        }
    }

    private string[] NumberRow(int j)
    {
        var covariate = cohort.Covariates[j];
        var name = labels.Column(covariate.Name);
        if (content.IsIndicator[j])
            return TraitRow($"{labels.Group(covariate.Name, "1")}, n (%)", Indicator(j));

        // The standardised values lose no digits when they are squared.
        var values = OverImputations(own => own.Z[j]);
        var squares = OverImputations(own => Array.ConvertAll(own.Z[j], z => z * z));
        var format = FormatFor(covariate.Sd);
        return Row($"{name}, mean (SD)", group =>
        {
            var mean = covariate.Mean + covariate.Sd * group.Mean(values);
            var spread = covariate.Sd * group.StandardDeviation(values, squares);
            return $"{Format(mean, format)} ({Format(spread, format)})";
        });
    }

    /// <summary>From the first covariate on, each level has one, but for the reference, which is the rest.</summary>
    private List<string[]> FactorRows(CovariateColumn factor, int first)
    {
        var others = factor.Levels!.Where(level => level != factor.Reference).ToList();
        var traits = others.Index().ToDictionary(level => level.Item, level => Indicator(first + level.Index));
        var rest = new double[cohort.Rows];
        Array.Fill(rest, 1);
        foreach (var trait in traits.Values)
            Vectors.AddScaled(trait, -1, rest);
        traits[factor.Reference!] = rest;

        var rows = factor.Levels!.Select(level => TraitRow(Indent + labels.Level(factor.Name, level), traits[level]));
        return [Heading(labels.Column(factor.Name)), .. rows];
    }

    private IEnumerable<string[]> OutcomeRows()
    {
        yield return Heading("outcome");
        foreach (var (outcome, name) in Outcomes(content))
            yield return TraitRow(Indent + name, Array.ConvertAll(cohort.Outcome, own => own == outcome ? 1.0 : 0));
    }

    private string[] FollowUpRow()
    {
        double[] spans = [.. Enumerable.Range(0, cohort.Rows).Select(TimeAtRisk)];
        var overall = groups[0].Quartiles(spans);
        var format = FormatFor(overall[2] - overall[0]);
        var unit = labels.Unit is { } name ? $" in {name}" : "";
        return Row($"follow-up{unit}, median (IQR)", group =>
        {
            var quartiles = Array.ConvertAll(group.Quartiles(spans), value => Format(value, format));
            return $"{quartiles[1]} ({quartiles[0]}–{quartiles[2]})";
        });
    }

    /// <summary>A gap between a person's intervals does not count.</summary>
    private double TimeAtRisk(int person)
    {
        var intervals = cohort.Intervals;
        double total = 0;
        for (var i = cohort.Paths?.First[person] ?? person; i <= (cohort.Paths?.LastOf(person) ?? person); i++)
            total += intervals.Time[i] - (intervals.Entry?[i] ?? 0);
        return total;
    }

    private double[] Indicator(int j)
    {
        var zero = cohort.Covariates[j].Standardise(0);
        return OverImputations(own => Array.ConvertAll(own.Z[j], z => z == zero ? 0 : 1.0));
    }

    private double[] OverImputations(Func<Cohort, double[]> column) =>
        Vectors.Mean([.. cohort.Imputations.Select(column)]);
}
