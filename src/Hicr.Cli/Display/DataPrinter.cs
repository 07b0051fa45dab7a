using Hicr.Engine.Results;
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

    public static void Print(Terminal terminal, DataSummary data)
    {
        terminal.Print($"Rows: {data.RowsRead} read, {data.RowsUsed} used.");
        if (data.RowsUsed < data.RowsRead)
            terminal.Print($"Left out: {data.RowsRead - data.RowsUsed} with a missing value ({string.Join(", ", data.Missing.Select(one => $"{one.Column}: {one.Rows}"))}).");
        terminal.Print($"Outcomes: {data.Censored} censored; {string.Join("; ", data.Risks.Select((risk, r) => $"{data.Events[r]} of risk {risk}"))}.");
        terminal.Print($"Covariates: {(data.Covariates.Count == 0 ? "none" : string.Join(", ", data.Covariates.Select(covariate => covariate.Name)))}.");
        terminal.Print();
    }
}
