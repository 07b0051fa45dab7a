using Hicr.Files.Output;
using Spectre.Console;

namespace Hicr.Cli.Display;

/// <summary>A plain table on the output. Cells are text and never markup, and a number is never wrapped.</summary>
internal static class TextTable
{
    /// <summary>Prints a table whose first <paramref name="labelColumns"/> columns are set left and the others right.</summary>
    public static void Print(
        Terminal terminal,
        IEnumerable<string> header,
        IEnumerable<IEnumerable<string>> rows,
        int labelColumns = 1
    )
    {
        var table = new Table().Border(TableBorder.Simple);
        foreach (var (index, name) in header.Index())
            table.AddColumn(
                new TableColumn(Cell(name))
                {
                    NoWrap = true,
                    Alignment = index < labelColumns ? Justify.Left : Justify.Right,
                }
            );
        foreach (var row in rows)
            table.AddRow(row.Select(Cell));

        using var text = new StringWriter();
        var console = AnsiConsole.Create(
            new AnsiConsoleSettings
            {
                Ansi = AnsiSupport.No,
                ColorSystem = ColorSystemSupport.NoColors,
                Interactive = InteractionSupport.No,
                Out = new AnsiConsoleOutput(text),
                Enrichment = new ProfileEnrichment { UseDefaultEnrichers = false },
            }
        );
        console.Profile.Width = 100_000;
        console.Profile.Height = 100_000;
        console.Write(table);
        terminal.Print(
            string.Join('\n', text.ToString().Split('\n').Select(line => line.TrimEnd()).Where(line => line.Length > 0))
        );
        terminal.Print();
    }

    public static void Print(Terminal terminal, IEnumerable<CaptionedTable> tables)
    {
        foreach (var table in tables)
        {
            terminal.Print(table.Caption);
            Print(terminal, table.Header, table.Rows);
        }
    }

    private static Text Cell(string text) => new(Terminal.Plain(text).Replace('\n', ' '));
}
