using System.CommandLine;
using Hicr.Cli.Display;
using Hicr.Engine.Frame.Cohorts;
using Hicr.Files.Input;

namespace Hicr.Cli.Options;

/// <summary>The DATA argument and its options, for a command that applies a fitted model to a table.</summary>
internal sealed class NewPeopleInput(Command command, Terminal terminal)
{
    private readonly TableFlags table = new(command, "A table with the columns that the model was fitted to.");

    /// <summary>Reads DATA, or the table at <paramref name="path"/> in its place, and shows the notices.</summary>
    public Dataset Read(ParseResult parsed, DataSummary model, NewPeopleOptions purpose, string? path = null)
    {
        var options = table.Fill(parsed, purpose);
        var people = NewPeopleReader.Read(path ?? table.Path(parsed), model, options);
        DataPrinter.Announce(terminal, people);
        return people;
    }
}
