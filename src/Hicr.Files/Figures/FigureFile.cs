using System.Net;
using System.Text;
using Hicr.Files.Output;

namespace Hicr.Files.Figures;

/// <summary>A figure as one SVG file, with its panels in a grid above the legend.</summary>
internal static class FigureFile
{
    private const string Folder = "figures";
    private const int LegendLine = 24;

    public static OutputFile Render(Figure figure) =>
        new($"{Folder}/{figure.Name}.svg", stream => stream.Write(Encoding.UTF8.GetBytes(Compose(figure))));

    /// <summary>Deletes the figures of earlier runs. A file that hicr did not write under that very name is the user's, and stays.</summary>
    public static void RemoveOthers(string folder, IEnumerable<OutputFile> current)
    {
        foreach (var path in Directory.GetFiles(Path.Combine(folder, Folder), "*.svg"))
        {
            var name = Path.GetFileNameWithoutExtension(path);
            if (
                current.All(file => file.Name != $"{Folder}/{name}.svg")
                && File.ReadLines(path).Take(2).Contains(Signature(name))
            )
                File.Delete(path);
        }
    }

    private static string Signature(string name) => $"<!-- hicr figure {name} -->";

    private static string Compose(Figure figure)
    {
        var (width, rowHeight) = (figure.Columns * Panel.Width, figure.Panels.Max(panel => panel.Height));
        var body = new StringBuilder();
        foreach (var (i, panel) in figure.Drawn.Index())
            body.Append(Placed(i % figure.Columns * Panel.Width, i / figure.Columns * rowHeight, panel));

        var (left, top) = (20, (figure.Panels.Count + figure.Columns - 1) / figure.Columns * rowHeight + 4);
        foreach (var pen in figure.Legend)
        {
            var label = Panel.Label(pen.Label!, 46);
            var length = 54 + (int)(14 * Panel.Ems(label));
            (left, top) = left > 20 && left + length > width ? (20, top + LegendLine) : (left, top);
            body.Append(
                Placed(
                    left,
                    top,
                    $"{pen.Sample()}<text x=\"36\" y=\"12\" font-size=\"14\">{WebUtility.HtmlEncode(label)}</text>"
                )
            );
            left += length;
        }

        var height = top + (figure.Legend.Count > 0 ? LegendLine : 0);
        return $"<svg xmlns=\"http://www.w3.org/2000/svg\" width=\"{width}\" height=\"{height}\" viewBox=\"0 0 {width} {height}\" "
            + $"font-family=\"{Panel.Font}\">\n"
            + $"{Signature(figure.Name)}\n<desc>{WebUtility.HtmlEncode(Panel.Label(figure.Caption, 2000))}</desc>\n"
            + $"<rect width=\"100%\" height=\"100%\" fill=\"white\"/>\n{body}</svg>\n";
    }

    private static string Placed(int left, int top, string shapes) =>
        $"<g transform=\"translate({left} {top})\">{shapes}</g>\n";
}
