using System.CommandLine;
using Hicr.Engine;
using Hicr.Files.Input;
using static Hicr.Cli.Options.OptionKinds;

namespace Hicr.Cli.Options;

/// <summary>The DATA argument, and the options of every command that reads a table.</summary>
internal sealed class TableFlags
{
    private readonly Argument<string> data = new("DATA");
    private readonly Option<string> id = Text(
        "--id",
        "COL",
        "An identifier to carry into per-person output. "
            + "Rows that share one and have an entry are one person's intervals."
    );
    private readonly Option<string[]> missing = ItemList(
        "--missing",
        "V,COL=V",
        "Further markers of a missing value, for every column or for one."
    );
    private readonly Option<string[]> notMissing = ItemList(
        "--not-missing",
        "V,COL=V",
        "Usual markers of a missing value, such as null or NA, or labelled codes, that are values here."
    );
    private readonly Option<string> sheet = Text(
        "--sheet",
        "NAME",
        "The sheet of an Excel workbook, by name or number."
    );
    private readonly Option<string> decimalMark = Text(
        "--decimal",
        "point|comma",
        "The decimal mark, where the numbers leave it in doubt."
    );

    public TableFlags(Command command, string description)
    {
        data.Description = $"{description} CSV or other text, Excel, Stata, Parquet or .gz; - for standard input.";
        command.Add(data);
        AddAll(command, id, missing, notMissing, sheet, decimalMark);
    }

    public string Path(ParseResult parsed) => parsed.GetRequiredValue(data);

    /// <summary>A copy of a reader's options, with the values of these flags filled in.</summary>
    public T Fill<T>(ParseResult parsed, T options)
        where T : TableOptions
    {
        return options with
        {
            Id = parsed.GetValue(id),
            Missing = Items(parsed, missing),
            NotMissing = Items(parsed, notMissing),
            Sheet = parsed.GetValue(sheet),
            DecimalMark = DecimalMark(parsed.GetValue(decimalMark)),
        };
    }

    private static char? DecimalMark(string? text) =>
        text?.ToUpperInvariant() switch
        {
            null => null,
            "POINT" or "." => '.',
            "COMMA" or "," => ',',
            _ => throw new InputException($"--decimal takes point or comma, not '{text}'."),
        };
}
