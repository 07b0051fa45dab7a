using Hicr.Engine.Analyses.Results;
using Hicr.Engine.Frame.Cohorts;
using Hicr.Files.Input;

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
    public static void Preview(Terminal terminal, DataSummary data) =>
        terminal.Notice(
            $"Using {data.RowsUsed} of {data.RowsRead} rows. Censored: {Names(data.Outcomes.Where(one => one.Risk is null).Select(one => one.Value))}. "
                + $"Risks: {Names(data.Risks)}. Covariates: {Names(data.Columns.Select(column => column.Name))}."
        );

    public static void Print(Terminal terminal, DataSummary data)
    {
        terminal.Print($"Rows: {data.RowsRead} read, {data.RowsUsed} used.");
        if (data.RowsUsed < data.RowsRead)
            terminal.Print(DataWarnings.LeftOut(data));
        terminal.Print(
            $"Time: {data.TimeColumn}, up to {data.LastTime:G6}{(data.EntryColumn is null ? "" : $", with delayed entry at {data.EntryColumn}")}."
        );
        terminal.Print($"Covariates: {Names(data.Columns.Select(column => column.Name))}.");
        foreach (var factor in data.Columns.Where(column => column.Levels is not null))
            terminal.Print(
                $"Factor {factor.Name}: {Names(factor.Levels!.Except([factor.Reference!]))} against the reference {factor.Reference}."
            );
        terminal.Print();
        TextTable.Print(
            terminal,
            [data.EventColumn, "understood as", "rows used"],
            data.Outcomes.Select(one => (string[])[one.Value, Meaning(one), $"{one.Rows}"]),
            labelColumns: 2
        );

        string Meaning(OutcomeValue one) =>
            one.Risk is null
                ? "censored"
                : (one.Risk == data.Risks[0] ? "primary risk" : "competing risk")
                    + (one.Risk == one.Value ? "" : $" {one.Risk}");
    }

    private static string Names(IEnumerable<string> names) => string.Join(", ", names.DefaultIfEmpty("none"));
}
