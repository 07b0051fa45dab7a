using Hicr.Engine;
using Hicr.Files.Input.Doubts;

namespace Hicr.Files.Input.Tables;

/// <summary>A sheet of a workbook: the one named, or else the only one that has the wanted columns.</summary>
internal sealed class WorkbookTable : Table
{
    private readonly Workbook workbook;
    private readonly Sheet sheet;
    private readonly bool wasChosenAmongSeveral;

    public WorkbookTable(Stream content, IReadOnlyList<string> wanted, TableOptions options)
        : base(content)
    {
        workbook = Workbook.Open(content, options.Limits.WorkbookBytes);
        var sheets = SurveySheets(wanted);
        if (options.Sheet is null)
        {
            var filledSheets = sheets.FindAll(candidate => candidate.Header is not null);
            sheet = ChooseSheet(filledSheets);
            wasChosenAmongSeveral = filledSheets.Count > 1;
        }
        else
        {
            sheet = FindSheet(sheets, options.Sheet);
        }

        Header = sheet.Header ?? throw new InputException($"Sheet {Wording.Quote(sheet.Name)} is empty.");
        Header.RefuseIfDoubtful();
    }

    public override Header Header { get; }

    public override void Tell(Notices notices, bool blanksAreCensored)
    {
        if (wasChosenAmongSeveral)
            notices.Note($"Sheet {Wording.Quote(sheet.Name)} was read. --sheet names another.");
        base.Tell(notices, blanksAreCensored);
        if (workbook.HiddenRows > 0)
        {
            notices.Warn(
                DoubtCodes.HiddenRows,
                $"The sheet hides or filters out {Wording.Count(workbook.HiddenRows, "row")}. "
                    + "Hidden rows are read like any other."
            );
        }

        if (blanksAreCensored && !workbook.ShowsErrors)
        {
            notices.Warn(
                DoubtCodes.HiddenErrors,
                "In an .xls file a cell with an error such as #REF! reads as empty, and so would count as censored. "
                    + "Save the table as .xlsx or CSV to be sure."
            );
        }
    }

    public override void Dispose()
    {
        workbook.Dispose();
        base.Dispose();
    }

    protected override IEnumerable<Row> AllRows() => workbook.SheetRows(sheet.Index);

    /// <summary>The sheet with most of the wanted names. On a tie, a visible sheet wins over a hidden one.</summary>
    private static Sheet ChooseSheet(List<Sheet> filledSheets)
    {
        if (filledSheets.Count == 0)
            throw new InputException("The workbook is empty.");
        var bestRank = filledSheets.Max(sheet => sheet.Rank);
        var best = filledSheets.FindAll(sheet => sheet.Rank == bestRank);
        if (best.Count > 1)
            throw new InputException($"The table could be on any of the sheets {Names(best)}. Name one with --sheet.");
        return best[0];
    }

    private static Sheet FindSheet(List<Sheet> sheets, string nameOrNumber)
    {
        var name = nameOrNumber.Trim();
        var byName = sheets.Find(sheet => sheet.Name.Trim().Equals(name, StringComparison.OrdinalIgnoreCase));
        var byNumber = sheets.Find(sheet => $"{sheet.Index + 1}" == nameOrNumber);
        var found = byName ?? byNumber;
        if (found is null)
        {
            throw new InputException(
                $"There is no sheet {Wording.Quote(nameOrNumber)}. The sheets are {Names(sheets)}."
            );
        }

        return found;
    }

    private static string Names(List<Sheet> sheets) => Wording.Quotes(sheets.Select(sheet => sheet.Name));

    /// <summary>Looks for a header in the first rows of every sheet.</summary>
    private List<Sheet> SurveySheets(IReadOnlyList<string> wanted)
    {
        var sheets = new List<Sheet>();
        foreach (var (index, (name, isVisible)) in workbook.Sheets.Index())
        {
            // A row is as wide as the widest before it, so the first reading shows how wide the second makes them all.
            _ = FirstRows(index).Count();
            var header = HeaderSearch.Find([.. FirstRows(index).Select(row => row.Copy())], wanted);
            sheets.Add(new Sheet(index, name, isVisible, header));
        }

        return sheets;
    }

    private IEnumerable<Row> FirstRows(int index) =>
        workbook.SheetRows(index).Where(row => !row.IsEmpty).Take(HeaderSearch.SampleRows);

    /// <summary>A sheet, counted from 0. Its header is null if it is empty.</summary>
    private sealed record Sheet(int Index, string Name, bool IsVisible, Header? Header)
    {
        public (int Matches, bool IsVisible) Rank => (Header?.Score.Matches ?? 0, IsVisible);
    }
}
