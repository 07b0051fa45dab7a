using Hicr.Files.Output;
using Spectre.Console;

namespace Hicr.Cli.Display;

/// <summary>A plain table on the output. Cells are text and never markup, and a number is never wrapped.</summary>
internal static class TextTable
{
    /// <summary>The size of a screen so large that no table is squeezed to fit it.</summary>
    private const int Unlimited = 100_000;

    /// <summary>The first <paramref name="labelColumns"/> columns are set left, and the others right.</summary>
    public static void Print(
        Terminal terminal,
        IEnumerable<string> header,
        IEnumerable<IEnumerable<string>> rows,
        int labelColumns = 1
    )
    {
        var table = new Table().Border(TableBorder.Simple);
        foreach (var (index, name) in header.Index())
        {
            var alignment = index < labelColumns ? Justify.Left : Justify.Right;
            table.AddColumn(new TableColumn(Cell(name)) { NoWrap = true, Alignment = alignment });
        }

        foreach (var row in rows)
            table.AddRow(row.Select(Cell));

        var lines = Render(table).Split('\n').Select(line => line.TrimEnd()).Where(line => line.Length > 0);
        terminal.Print(string.Join('\n', lines));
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

    /// <summary>The same text whatever the terminal or the environment.</summary>
    private static string Render(Table table)
    {
        using var text = new StringWriter();
        var settings = new AnsiConsoleSettings
        {
            Ansi = AnsiSupport.No,
            ColorSystem = ColorSystemSupport.NoColors,
            Interactive = InteractionSupport.No,
            Out = new AnsiConsoleOutput(text),
            Enrichment = new ProfileEnrichment { UseDefaultEnrichers = false },
        };
        var console = AnsiConsole.Create(settings);
        console.Profile.Width = Unlimited;
        console.Profile.Height = Unlimited;
        console.Write(table);
        return text.ToString();
    }
}
