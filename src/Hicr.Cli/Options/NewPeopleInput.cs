using System.CommandLine;
using Hicr.Cli.Display;
using Hicr.Engine.Results;
using Hicr.Files.Input;

namespace Hicr.Cli.Options;

/// <summary>The DATA argument and its options, for a command that applies a fitted model to a table.</summary>
internal sealed class NewPeopleInput
{
    private readonly Terminal terminal;
    private readonly Argument<string> data = new("DATA") { Description = "A table with the columns that the model was fitted to; - for standard input." };
    private readonly Option<string> sheet = OptionKinds.Text("--sheet", "NAME", "The sheet of an Excel workbook, by name or number.");
    private readonly Option<string> id = OptionKinds.Text("--id", "COL", "An identifier to carry into the output.");
    private readonly Option<string> missing = OptionKinds.Text("--missing", "A,B", "Further markers of a missing value.");

    public NewPeopleInput(Command command, Terminal terminal)
    {
        this.terminal = terminal;
        command.Add(data);
        OptionKinds.AddAll(command, sheet, id, missing);
    }

    /// <summary>Reads DATA, or the table at <paramref name="path"/> in its place, and shows the notices.</summary>
    public Dataset Read(ParseResult parsed, DataSummary model, bool withOutcome, string? path = null) =>
        DataPrinter.Announce(terminal, NewPeopleReader.Read(path ?? parsed.GetRequiredValue(data), model, new NewPeopleOptions
        {
            WithOutcome = withOutcome,
            Sheet = parsed.GetValue(sheet),
            Id = parsed.GetValue(id),
            Missing = OptionKinds.List(parsed.GetValue(missing) ?? ""),
        }));
}
