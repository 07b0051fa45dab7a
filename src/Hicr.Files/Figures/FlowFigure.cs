using OxyPlot;

namespace Hicr.Files.Figures;

/// <summary>The flow diagram of a study: from the rows read, past those left out, to those analysed.</summary>
/// <remarks>x runs from 0 to 1, and y counts lines of text downward from 0.</remarks>
internal static class FlowFigure
{
    private const int LineHeight = 20;
    private const int TitleHeight = 45;
    private const int MostLines = 9;
    private const double Padding = 0.3;
    private const double GapBetweenBoxes = 1;

    // The arrow runs down the left, and the box of those left out stands beside it.
    private const double ArrowX = 0.06;
    private const double AsideX = 0.12;
    private const double EmsAcross = 26;

    private static readonly Pen Outline = new(null, Pen.Ink, Width: 1);

    /// <summary>Each box is given as its lines.</summary>
    public static Figure Draw(IReadOnlyList<string> read, IReadOnlyList<string> leftOut, IReadOnlyList<string> used)
    {
        var first = new Box(read, Left: 0, Top: 0);
        var aside = new Box(Limited(leftOut), AsideX, first.Bottom - GapBetweenBoxes);
        var last = new Box(Limited(used), Left: 0, aside.Bottom - GapBetweenBoxes);

        var x = new Scale(null, -0.01, 1.01, []);
        var y = new Scale(null, last.Bottom - Padding, Padding, []);
        var panel = new Panel(
            "From the table to the analysis",
            x,
            y,
            TitleHeight + (int)(LineHeight * (y.To - y.From))
        );
        foreach (var box in (Box[])[first, aside, last])
            DrawBox(panel, box);

        var branch = (aside.Top + aside.Bottom) / 2;
        panel.Line(Outline, [(ArrowX, first.Bottom), (ArrowX, last.Top)]);
        panel.Line(Outline, [(ArrowX, branch), (AsideX, branch)]);
        panel.Shade(
            Pen.Ink,
            [(ArrowX, last.Top), (ArrowX - 0.012, last.Top + 0.45), (ArrowX + 0.012, last.Top + 0.45)]
        );
        return new Figure("flow", "The flow of rows. A row that is left out may lack several values.", [panel]);
    }

    private static IReadOnlyList<string> Limited(IReadOnlyList<string> lines) =>
        lines.Count <= MostLines ? lines : [.. lines.Take(MostLines - 1), "and more: see the table"];

    private static void DrawBox(Panel panel, Box box)
    {
        (double, double)[] corners = [(box.Left, box.Top), (1, box.Top), (1, box.Bottom), (box.Left, box.Bottom)];
        panel.Shade(OxyColor.FromAColor(12, OxyColors.Black), corners);
        panel.Line(Outline, [.. corners, corners[0]]);
        foreach (var (number, line) in box.Lines.Index())
        {
            var text = FigureText.Shorten(line, EmsAcross * (1 - box.Left));
            panel.Note(text, (box.Left + 1) / 2, box.Top - Padding - number - 0.5);
        }
    }

    private sealed record Box(IReadOnlyList<string> Lines, double Left, double Top)
    {
        public double Bottom => Top - Lines.Count - 2 * Padding;
    }
}
