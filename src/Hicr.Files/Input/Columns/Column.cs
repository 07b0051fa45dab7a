using Hicr.Engine;

namespace Hicr.Files.Input.Columns;

/// <summary>The cells of one column as they were read, before anything is decided about their meaning.</summary>
/// <remarks>
/// Each cell is held as a <see cref="Spelling"/> and a number. For a text, that number is its place in
/// <see cref="Words"/>. Rows are the table's data rows, counted from 0.
/// </remarks>
/// <param name="name">The name as the user spelt it.</param>
/// <param name="markers">What stands for a missing value.</param>
/// <param name="describePlace">Names a data row's place in the file: "line 7".</param>
internal sealed class Column(string name, MissingMarkers markers, Func<int, string> describePlace)
{
    /// <summary>A column with more different texts than this is no factor, so the rest are not kept.</summary>
    public const int MostWords = 2000;

    /// <summary>The value of a cell whose text came after the first <see cref="MostWords"/>.</summary>
    public const int WordNotKept = -1;

    /// <summary>The text for every empty or missing cell of a column that <see cref="KeepsBlanks"/>.</summary>
    public const string Blank = "NA";

    private const int SpellingCount = (int)Spelling.CommaOrThousands + 1;

    private readonly Chunks<double> values = new();
    private readonly Chunks<Spelling> spellings = new();
    private readonly bool hasOwnMarkers = markers.AreNamed;
    private readonly int[] cellsBySpelling = new int[SpellingCount];
    private readonly string?[] exampleBySpelling = new string?[SpellingCount];
    private readonly List<Word> words = [];

    // Looked up by span, so that a text that has been seen before costs no string.
    private readonly Dictionary<string, int>.AlternateLookup<ReadOnlySpan<char>> wordPlaces = NewWordLookup();

    public string Name => name;

    /// <summary>The name as it stands in a message.</summary>
    public string QuotedName => Wording.Quote(name);

    /// <summary>Whether a blank cell is a value of its own, as the cause of death is for the living.</summary>
    public bool KeepsBlanks { get; set; }

    /// <summary>Whether there is no limit on its different texts, as there must not be on dates.</summary>
    public bool KeepsEveryWord { get; set; }

    /// <summary>The words that the file gives to some or all of its numbers, which are then codes.</summary>
    public ValueLabels? Labels { get; init; }

    /// <summary>If the file stores it as a factor: the levels whose order it gives.</summary>
    public IReadOnlyList<string>? DeclaredLevels { get; set; }

    /// <summary>Whether the file stores it as a factor, or has a label for every number in it.</summary>
    public bool IsDeclaredFactor =>
        DeclaredLevels is not null
        || (Labels is { } labels && NumberCells > 0 && Numbers().All(code => labels.Find(code) is not null));

    public int Rows => values.Count;

    public int MissingCells => Cells(Spelling.Missing);

    public int TextCells => Cells(Spelling.Text);

    public int NumberCells => Rows - MissingCells - TextCells;

    /// <summary>
    /// The missing cells that say "null" and not in capitals, as a database would: a genotype may be called so.
    /// </summary>
    public Word? NullWord { get; private set; }

    public bool IsMostlyText => TextCells > NumberCells;

    /// <summary>The different texts, in the order of their first rows.</summary>
    public IReadOnlyList<Word> Words => words;

    /// <summary>A row's number, or else the place of its text in <see cref="Words"/>.</summary>
    public double this[int row] => values[row];

    public bool IsMissing(int row) => spellings[row] == Spelling.Missing;

    public bool IsText(int row) => spellings[row] == Spelling.Text;

    /// <summary>The text in a row, which must be among the <see cref="Words"/> that were kept.</summary>
    public string TextIn(int row) => words[(int)values[row]].Text;

    /// <summary>How many cells are spelt this way.</summary>
    public int Cells(Spelling spelling) => cellsBySpelling[(int)spelling];

    /// <summary>Where a row is in the file: "line 7".</summary>
    public string Place(int row) => describePlace(row);

    /// <summary>A cell's text and where it is, for a message: "'mle' on line 7".</summary>
    public string Cite(string text, int row) => $"{Wording.Quote(text)} on {Place(row)}";

    /// <summary>Cites the first cell with this value.</summary>
    public string Cite(Category value) => Cite(value.Label, value.FirstRow);

    /// <summary>Cites the first cell that is spelt this way; null if there is none.</summary>
    public string? Example(Spelling spelling) => exampleBySpelling[(int)spelling];

    /// <summary>A refusal whose message begins "Column 'name'" and goes on with the problem.</summary>
    public InputException Fault(string problem) => new($"Column {QuotedName} {problem}");

    /// <summary>Adds the next row's cell. This runs for every cell of the table.</summary>
    public void Add(ReadOnlySpan<char> cell, bool isStoredAsNumber)
    {
        var spelling = NumberText.Parse(cell, out var value);
        var mayBeMissing = spelling == Spelling.Text || hasOwnMarkers;
        if (KeepsBlanks && MissingMarkers.IsUsual(cell))
            value = RecordWord(Blank);
        else if (mayBeMissing && markers.Cover(cell, spelling, value))
            spelling = RecordMissing(cell);
        else if (spelling == Spelling.Text)
            value = RecordWord(cell);
        else if (isStoredAsNumber)
            spelling = Spelling.Plain;

        if (Cells(spelling) == 0)
            KeepExample(cell, spelling);
        cellsBySpelling[(int)spelling]++;
        values.Add(value);
        spellings.Add(spelling);
    }

    /// <summary>An empty column for the same rows, to hold values that are worked out.</summary>
    public Column Beside(string otherName) => new(otherName, new MissingMarkers([], [], column: ""), describePlace);

    /// <summary>Adds a row for each number. NaN is a missing value.</summary>
    public void AddNumbers(double[] numbers)
    {
        foreach (var number in numbers)
        {
            var spelling = double.IsNaN(number) ? Spelling.Missing : Spelling.Plain;
            cellsBySpelling[(int)spelling]++;
            values.Add(number);
            spellings.Add(spelling);
        }
    }

    /// <summary>Every row's number, and NaN where it is missing. The column must have no text.</summary>
    public double[] NumbersOrNaN() =>
        [.. Enumerable.Range(0, Rows).Select(row => IsMissing(row) ? double.NaN : values[row])];

    /// <summary>Reads the cells that are spelt this way as thousands after all: 1.234 becomes 1234.</summary>
    public void ReadAsThousands(Spelling spelling)
    {
        for (var row = 0; row < Rows; row++)
        {
            if (spellings[row] == spelling)
                values[row] = Math.Round(1000 * values[row]);
        }
    }

    /// <summary>Whether the cells that are not missing, among those of the given rows, are all the same.</summary>
    public bool HasOneValueIn(IEnumerable<int> rows)
    {
        var cells = rows.Where(row => !IsMissing(row)).Select(row => (IsText(row), values[row]));
        return cells.Distinct().Take(2).Count() < 2;
    }

    /// <summary>The numbers in the given rows.</summary>
    public double[] Pick(int[] rows) => values.Pick(rows);

    /// <summary>Every number, in the file's order.</summary>
    public IEnumerable<double> Numbers()
    {
        for (var row = 0; row < Rows; row++)
        {
            if (spellings[row] is not (Spelling.Missing or Spelling.Text))
                yield return values[row];
        }
    }

    private static Dictionary<string, int>.AlternateLookup<ReadOnlySpan<char>> NewWordLookup() =>
        new Dictionary<string, int>().GetAlternateLookup<ReadOnlySpan<char>>();

    private void KeepExample(ReadOnlySpan<char> cell, Spelling spelling) =>
        exampleBySpelling[(int)spelling] = Cite(cell.ToString(), row: Rows);

    private Spelling RecordMissing(ReadOnlySpan<char> cell)
    {
        if (cell is "null" or "Null" && !markers.Names(cell))
        {
            NullWord ??= new Word(cell.ToString());
            NullWord.Cells++;
        }

        return Spelling.Missing;
    }

    /// <summary>Counts a text, and gives its place in <see cref="Words"/> or <see cref="WordNotKept"/>.</summary>
    private int RecordWord(ReadOnlySpan<char> text)
    {
        // Excel, R and Python each spell true and false their own way. The length is the quicker test.
        if (text.Length is 4 or 5 && bool.TryParse(text, out var isTrue))
            text = isTrue ? "TRUE" : "FALSE";
        text = Lookalikes.Unify(text);

        var isFull = words.Count == MostWords && !KeepsEveryWord;
        if (wordPlaces.TryGetValue(text, out var place))
        {
            if (!isFull)
                words[place].Cells++;
            return place;
        }

        if (isFull)
            return WordNotKept;
        var word = new Word(text.ToString()) { Cells = 1 };
        wordPlaces.Dictionary[word.Text] = words.Count;
        words.Add(word);
        return words.Count - 1;
    }

    /// <summary>One of a column's different texts.</summary>
    internal sealed record Word(string Text)
    {
        /// <summary>
        /// How many cells have it. Counting stops once the column has <see cref="MostWords"/>, so that the counts
        /// cover the same rows as the words do.
        /// </summary>
        public int Cells { get; set; }
    }
}
