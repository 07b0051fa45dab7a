using Hicr.Engine.Analyses.Results;
using Hicr.Engine.Frame.Cohorts;
using Hicr.Files.Input;
using Hicr.Files.Report;

namespace Hicr.Cli.Display;

/// <summary>Prints which rows and columns were used, and how they were understood.</summary>
internal static class DataPrinter
{
    /// <summary>Shows the reader's notices, and hands the dataset on.</summary>
    public static Dataset Announce(Terminal terminal, Dataset dataset)
    {
        foreach (var notice in dataset.Notices)
            terminal.Notice(notice);
        return dataset;
    }

    /// <summary>The gist on one line, for the error stream while the user waits.</summary>
    public static void Preview(Terminal terminal, DataSummary data)
    {
        var censoringValues = data.Outcomes.Where(outcome => outcome.Risk is null).Select(outcome => outcome.Value);
        terminal.Notice(
            $"Using {data.RowsUsed} of {data.RowsRead} rows{DescribeRows(data)}. Censored: {List(censoringValues)}. "
                + $"Risks: {List(data.Risks)}. Covariates: {ListCovariates(data)}."
        );
    }

    public static void Print(Terminal terminal, DataSummary data)
    {
        terminal.Print($"Rows: {data.RowsRead} read, {data.RowsUsed} used.");
        if (data.RowsUsed < data.RowsRead)
            terminal.Print(DataWarnings.LeftOut(data));

        foreach (var sentence in DesignText.Summary(data))
            terminal.Print(sentence);

        var start = data.IdColumn is null ? "delayed entry at" : "intervals from";
        var entry = data.EntryColumn is null ? "" : $", with {start} {data.EntryColumn}";
        terminal.Print($"Time: {data.TimeColumn}, up to {data.LastTime:G6}{entry}.");
        terminal.Print($"Covariates: {ListCovariates(data)}.");
        foreach (var factor in data.Columns.Where(column => column.Levels is not null))
        {
            var otherLevels = factor.Levels!.Where(level => level != factor.Reference);
            terminal.Print($"Factor {factor.Name}: {List(otherLevels)} against the reference {factor.Reference}.");
        }

        terminal.Print();
        var rows = data.Outcomes.Select(outcome => new[] { outcome.Value, Meaning(outcome, data), $"{outcome.Rows}" });
        TextTable.Print(terminal, [data.EventColumn, "understood as", "rows used"], rows, labelColumns: 2);
    }

    private static string DescribeRows(DataSummary data)
    {
        var imputations = data.Imputations is null ? "" : $" in each of {data.Imputations.Count} imputations";
        return data.People is null ? imputations : $"{imputations}, of {data.People} people";
    }

    private static string Meaning(OutcomeValue outcome, DataSummary data)
    {
        var orGoingOn = data.IdColumn is null ? "" : ", or followed on";
        if (outcome.Risk is null)
            return $"censored{orGoingOn}";
        var role = outcome.Risk == data.Risks[0] ? "primary risk" : "competing risk";
        return outcome.Risk == outcome.Value
            ? role
            : $"{role} {outcome.Risk}{(outcome.Risk == CensoringRisk.Name ? orGoingOn : "")}";
    }

    private static string ListCovariates(DataSummary data) => List(data.Columns.Select(column => column.Name));

    private static string List(IEnumerable<string> names) => string.Join(", ", names.DefaultIfEmpty("none"));
}
