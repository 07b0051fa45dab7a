using Hicr.Engine;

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
        workbook = new Workbook(content, options.Limits.WorkbookBytes);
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

    public override List<string> Notices()
    {
        var notices = new List<string>();
        if (wasChosenAmongSeveral)
            notices.Add($"note: Sheet {Wording.Quote(sheet.Name)} was read. --sheet names another.");
        notices.AddRange(base.Notices());
        if (workbook.HiddenRows > 0)
        {
            notices.Add(
                $"warning: The sheet hides or filters out {Wording.Count(workbook.HiddenRows, "row")}. "
                    + "Hidden rows are read like any other."
            );
        }

        return notices;
    }

    public override void Dispose()
    {
        workbook.Dispose();
        base.Dispose();
    }

    protected override IEnumerable<Row> AllRows()
    {
        workbook.GoToSheet(sheet.Index);
        return workbook.SheetRows();
    }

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
        var hasSheet = workbook.HasSheets;
        while (hasSheet)
        {
            var firstRows = workbook.SheetRows().Where(row => !row.IsEmpty).Take(HeaderSearch.SampleRows);
            var header = HeaderSearch.Find([.. firstRows.Select(row => row.Copy())], wanted);
            sheets.Add(new Sheet(sheets.Count, workbook.SheetName, workbook.IsSheetVisible, header));
            hasSheet = workbook.NextSheet();
        }

        return sheets;
    }

    /// <summary>A sheet, counted from 0. Its header is null if it is empty.</summary>
    private sealed record Sheet(int Index, string Name, bool IsVisible, Header? Header)
    {
        public (int Matches, bool IsVisible) Rank => (Header?.Score.Matches ?? 0, IsVisible);
    }
}
