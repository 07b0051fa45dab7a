using System.IO.Compression;
using System.IO.Packaging;
using System.Xml.Linq;
using DocumentFormat.OpenXml.Packaging;
using Hicr.Engine;

namespace Hicr.Files.Input.Tables;

/// <summary>
/// Opens the ZIP archive that an .xlsx file is. Many programs write links to parts that are not there, or a wrong list
/// of the parts. Excel forgives that and the library does not, so it is shown only the parts that hold cells.
/// </summary>
internal sealed class XlsxPackage
{
    private const string ListOfParts = "/[Content_Types].xml";
    private const string Spreadsheet = "application/vnd.openxmlformats-officedocument.spreadsheetml";
    private const string Links = "application/vnd.openxmlformats-package.relationships+xml";
    private static readonly XNamespace Types = "http://schemas.openxmlformats.org/package/2006/content-types";

    // The content type of each part that is kept, by the last word in the type of the link to it.
    private static readonly Dictionary<string, string> Kept = new()
    {
        ["officeDocument"] = $"{Spreadsheet}.sheet.main+xml",
        ["worksheet"] = $"{Spreadsheet}.worksheet+xml",
        ["sharedStrings"] = $"{Spreadsheet}.sharedStrings+xml",
        ["styles"] = $"{Spreadsheet}.styles+xml",
    };

    private readonly ZipArchive archive;
    private readonly Dictionary<Uri, string> contentTypes = [];

    private XlsxPackage(ZipArchive archive) => this.archive = archive;

    /// <param name="zip">A copy of the file, which is changed.</param>
    /// <param name="mostBytes">What it may unpack to.</param>
    public static SpreadsheetDocument Open(MemoryStream zip, long mostBytes)
    {
        using (var archive = new ZipArchive(zip, ZipArchiveMode.Update, leaveOpen: true))
        {
            RefuseIfTooLarge(archive, mostBytes);
            var package = new XlsxPackage(archive);
            package.KeepPartsLinkedFrom(new Uri("/", UriKind.Relative));
            package.ListParts();
        }

        return SpreadsheetDocument.Open(zip, isEditable: false);
    }

    private static void RefuseIfTooLarge(ZipArchive archive, long mostBytes)
    {
        if (archive.Entries.Sum(entry => (double)entry.Length) > mostBytes)
        {
            throw new InputException(
                $"The workbook unpacks to more than {mostBytes / Limits.Megabyte:N0} MB, which is the limit. "
                    + "Save the sheet as CSV."
            );
        }
    }

    private void KeepPartsLinkedFrom(Uri source)
    {
        var linksPath = PackUriHelper.GetRelationshipPartUri(source).OriginalString;
        if (Find(linksPath) is not { } entry)
            return;
        XElement links;
        using (var stream = entry.Open())
            links = XElement.Load(stream);

        foreach (var link in links.Elements().ToList())
        {
            if (!Keep(link, source))
                link.Remove();
        }

        Replace(linksPath, links);
    }

    private bool Keep(XElement link, Uri source)
    {
        var kind = link.Attribute("Type")!.Value.Split('/')[^1];
        if (!Kept.TryGetValue(kind, out var contentType))
            return false;

        // A sheet that is missing is real damage, which the library will report.
        var part = PackUriHelper.ResolvePartUri(source, new Uri(link.Attribute("Target")!.Value, UriKind.Relative));
        if (Find(part.OriginalString) is null)
            return kind == "worksheet";
        if (contentTypes.TryAdd(part, contentType))
            KeepPartsLinkedFrom(part);
        return true;
    }

    private void ListParts()
    {
        var list = new XElement(Types + "Types");
        list.Add(new XElement(Types + "Default", new XAttribute("Extension", "rels"), ContentType(Links)));
        foreach (var (part, type) in contentTypes)
            list.Add(new XElement(Types + "Override", new XAttribute("PartName", part), ContentType(type)));
        Replace(ListOfParts, list);

        static XAttribute ContentType(string type) => new("ContentType", type);
    }

    private ZipArchiveEntry? Find(string path) =>
        archive.Entries.FirstOrDefault(entry => path.Equals($"/{entry.FullName}", StringComparison.OrdinalIgnoreCase));

    private void Replace(string path, XElement content)
    {
        Find(path)?.Delete();
        using var stream = archive.CreateEntry(path.TrimStart('/')).Open();
        content.Save(stream);
    }
}
