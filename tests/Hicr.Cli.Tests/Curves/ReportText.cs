using System.Net;
using System.Text.RegularExpressions;

namespace Hicr.Cli.Tests.Curves;

/// <summary>A report as its reader sees it.</summary>
internal static partial class ReportText
{
    public static string Plain(string html) => WebUtility.HtmlDecode(Tag().Replace(html, ""));

    /// <summary>The header and rows of the first table whose caption starts so, with bars between the cells.</summary>
    public static string[] Table(string html, string caption)
    {
        var start = html.IndexOf($">{caption}", StringComparison.Ordinal);
        Assert.True(start >= 0, $"No caption starts with '{caption}'.");
        var table = html[start..html.IndexOf("</table>", start, StringComparison.Ordinal)];
        var rows = table.Split("<tr").Skip(1).Select(row => CellEnd().Replace($"<tr{row}", " | "));
        return [.. rows.Select(row => Plain(row).Trim().TrimEnd('|', ' '))];
    }

    [GeneratedRegex("<[^>]*>")]
    private static partial Regex Tag();

    [GeneratedRegex("</t[dh]>")]
    private static partial Regex CellEnd();
}
