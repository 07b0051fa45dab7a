using System.CommandLine;
using Hicr.Cli.Display;
using Hicr.Engine;
using Hicr.Engine.Analyses.Results;
using Hicr.Engine.Frame.Cohorts;
using Hicr.Files.Input;

namespace Hicr.Cli.Options;

/// <summary>The DATA argument and its options, for a command that applies a fitted model to a table.</summary>
internal sealed class NewPeopleInput(Command command, Terminal terminal)
{
    private readonly TableFlags table = new(command, "A table with the columns that the model was fitted to.");

    /// <summary>What was said of how to read the table.</summary>
    public TableOptions Options(ParseResult parsed) => table.Fill(parsed, new NewPeopleOptions());

    /// <summary>Reads DATA, or the table at <paramref name="path"/> in its place, and shows the notices.</summary>
    public Dataset Read(ParseResult parsed, DataSummary model, NewPeopleOptions purpose, string? path = null)
    {
        var options = table.Fill(parsed, purpose);
        var people = NewPeopleReader.Read(path ?? table.Path(parsed), model, options);
        DataPrinter.Announce(terminal, people);
        return people;
    }

    /// <summary>Reads DATA, which must be the very cohort that was fitted.</summary>
    /// <remarks>If it is another, the refusal ends with <paramref name="remedy"/>.</remarks>
    public async Task<Dataset> ReadFittedAsync(
        ParseResult parsed,
        AnalysisResult result,
        string remedy,
        GroupOptions groups,
        CancellationToken cancellation
    )
    {
        var purpose = new NewPeopleOptions
        {
            WithOutcome = true,
            IsFitted = true,
            Groups = groups,
        };
        var reading = Task.Run(() => Read(parsed, result.Data, purpose), cancellation);
        var dataset = await reading.WaitAsync(cancellation);
        if (dataset.Cohort.Hash == result.CohortHash)
            return dataset;

        var rows = dataset.Summary.RowsUsed;
        var fittedRows = result.Data.RowsUsed;
        var difference =
            rows == fittedRows
                ? "some values or the order of the rows differ"
                : $"there are {rows} complete rows, not {fittedRows}";
        throw new InputException($"These are not the data that the model was fitted to: {difference}. {remedy}");
    }
}
