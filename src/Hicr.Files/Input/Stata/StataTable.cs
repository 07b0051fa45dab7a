using Hicr.Files.Input.Columns;
using Hicr.Files.Input.Doubts;
using Hicr.Files.Input.Stored;
using Hicr.Files.Input.Tables;

namespace Hicr.Files.Input.Stata;

/// <summary>A .dta file. Its whole structure is checked when it is opened, and its rows are read one by one.</summary>
internal sealed class StataTable : StoredTable
{
    public const string Format = "Stata";

    private readonly StataStream file;
    private readonly Limits limits;
    private readonly long firstRow;
    private readonly byte[] rowBytes;
    private readonly StataVariable[] variables;
    private readonly StataLongTexts longTexts;
    private readonly Dictionary<string, ValueLabels> labelSets;

    // The variables in which a value without a label was met, among those whose labels stand in for their codes.
    private readonly HashSet<StataVariable> partlyLabelled = new(ReferenceEqualityComparer.Instance);
    private (StataVariable Variable, ValueLabels? ShownLabels)[] selected = [];

    public StataTable(Stream content, Limits limits)
        : base(content, Format, limits)
    {
        this.limits = limits;
        file = new StataStream(content);
        var layout = StataLayout.Read(file, Cells, limits);
        RowCount = layout.Rows;
        firstRow = layout.FirstRow;
        file.Skip((long)layout.Rows * layout.RowBytes);
        file.Expect("</data>");
        longTexts = new StataLongTexts(file, layout);
        labelSets = StataLabels.Read(file, Cells);
        rowBytes = new byte[layout.RowBytes];

        var byReadability = layout.Variables.ToLookup(variable => variable.Calendar != StataCalendar.BusinessDays);
        variables = [.. byReadability[true]];
        Header = HeaderOf(variables.Select(variable => variable.Name)) with
        {
            Unreadable = [.. byReadability[false].Select(variable => (variable.Name, "dates of a business calendar"))],
        };
    }

    public override Header Header { get; }

    protected override int RowCount { get; }

    public override ValueLabels? LabelsOf(int place) =>
        ShownLabelsOf(variables[place]) is null ? AnyLabelsOf(variables[place]) : null;

    public override IReadOnlyList<string>? LevelsOf(int place) =>
        partlyLabelled.Contains(variables[place]) ? null : ShownLabelsOf(variables[place])?.InOrder;

    public override int[] Select(int[] places)
    {
        selected = Array.ConvertAll(places, place => (variables[place], ShownLabelsOf(variables[place])));
        return [.. Enumerable.Range(0, places.Length)];
    }

    public override void Tell(Notices notices, bool blanksAreCensored)
    {
        base.Tell(notices, blanksAreCensored);
        foreach (var (variable, _) in selected.Where(column => !column.Variable.IsText))
        {
            var name = Wording.Quote(variable.Name);
            if (StataDates.PeriodsOf(variable.Calendar) is { } periods)
                notices.Note($"Column {name} holds {periods}, and each was read as its first day.");
            if (variable.LabelSet.Length > 0 && !labelSets.ContainsKey(variable.LabelSet))
                notices.Note($"The value labels of column {name} are not in the file, so its codes were read.");
        }
    }

    protected override void Fill(Row row)
    {
        if (row.Line == 1)
            GoToFirstRow();
        file.Fill(rowBytes);
        foreach (var (variable, shownLabels) in selected)
        {
            var cell = rowBytes.AsSpan(variable.Offset, variable.Width);
            if (variable.Type == StataType.Text)
                Cells.AddText(row, StataStream.UpToZero(cell));
            else if (variable.Type == StataType.LongText)
                Cells.AddText(row, longTexts.Find(cell, row));
            else
                AddNumber(row, file.ToUnsigned(cell), variable, shownLabels);
        }
    }

    private ValueLabels? AnyLabelsOf(StataVariable variable) =>
        variable.IsText || variable.LabelSet.Length == 0 ? null : labelSets.GetValueOrDefault(variable.LabelSet);

    /// <summary>
    /// A variable's labels if they take the place of its codes. They do among dates, and where they are other numbers
    /// than the codes, since "1" could otherwise name two values.
    /// </summary>
    private ValueLabels? ShownLabelsOf(StataVariable variable)
    {
        var labels = AnyLabelsOf(variable);
        return variable.Calendar != StataCalendar.None || labels?.HasOtherNumbers == true ? labels : null;
    }

    private void GoToFirstRow()
    {
        if (selected.Any(column => column.Variable.Type == StataType.LongText))
            longTexts.Load(limits);
        file.Position = firstRow;
    }

    private void AddNumber(Row row, ulong bits, StataVariable variable, ValueLabels? shownLabels)
    {
        var value = StataNumbers.Value(bits, variable.Type);
        if ((StataNumbers.MissingMarker(bits, variable.Type) ?? shownLabels?.Find(value)) is { } text)
        {
            StoredCells.RequireRoom(row, text.Length);
            row.Add(text);
            return;
        }

        if (shownLabels is not null)
            partlyLabelled.Add(variable);
        if (variable.Calendar != StataCalendar.None)
            Cells.AddMoment(row, StataDates.Ticks(value, variable.Calendar));
        else if (variable.Type == StataType.Float)
            Cells.AddFloating(row, (float)value);
        else
            Cells.AddFloating(row, value);
    }
}
