using System.CommandLine;
using Hicr.Engine;
using Hicr.Files.Input;
using Hicr.Files.Input.Tables;

namespace Hicr.Cli.Options;

/// <summary>The DATA argument, and the options of every command that reads a table.</summary>
internal sealed class TableFlags
{
    private readonly Argument<string> data = new("DATA");
    private readonly Option<string> id = OptionKinds.Text(
        "--id",
        "COL",
        "An identifier to carry into per-person output."
    );
    private readonly Option<string[]> missing = ListOption(
        "--missing",
        "V,COL=V",
        "Further markers of a missing value, for every column or for one."
    );
    private readonly Option<string> sheet = OptionKinds.Text(
        "--sheet",
        "NAME",
        "The sheet of an Excel workbook, by name or number."
    );
    private readonly Option<string> decimalMark = OptionKinds.Text(
        "--decimal",
        "point|comma",
        "The decimal mark, where the numbers leave it in doubt."
    );

    public TableFlags(Command command, string description)
    {
        data.Description = $"{description} CSV or other text, Excel or .gz; - for standard input.";
        command.Add(data);
        OptionKinds.AddAll(command, id, missing, sheet, decimalMark);
    }

    /// <summary>An option that takes a list with commas, and may be given several times.</summary>
    public static Option<string[]> ListOption(string name, string helpName, string description) =>
        new(name) { Description = description, HelpName = helpName };

    /// <summary>The items of a <see cref="ListOption"/>. As in a CSV file, one that has a comma goes in double quotes.</summary>
    public static string[] Items(ParseResult parsed, Option<string[]> option) =>
        [
            .. (parsed.GetValue(option) ?? []).SelectMany(text =>
                new Row() is var row && new CellSplitter(',').TrySplit(text, row)
                    ? row.Texts().Where(item => item.Length > 0)
                    : throw new InputException($"{option.Name} has a quote that is not closed.")
            ),
        ];

    public string Path(ParseResult parsed) => parsed.GetRequiredValue(data);

    public T Fill<T>(ParseResult parsed, T options)
        where T : TableOptions =>
        options with
        {
            Id = parsed.GetValue(id),
            Missing = Items(parsed, missing),
            Sheet = parsed.GetValue(sheet),
            DecimalMark = parsed.GetValue(decimalMark)?.ToUpperInvariant() switch
            {
                null => null,
                "POINT" or "." => '.',
                "COMMA" or "," => ',',
                _ => throw new InputException($"--decimal takes point or comma, not '{parsed.GetValue(decimalMark)}'."),
            },
        };
}
