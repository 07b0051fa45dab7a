using Hicr.Engine;

namespace Hicr.Files.Input.Columns;

/// <summary>The cells of one column as they were read, before anything is decided about their meaning.</summary>
/// <param name="name">The name as the user spelt it.</param>
/// <param name="markers">What stands for a missing value.</param>
/// <param name="place">Names a data row's place in the file: "line 7".</param>
internal sealed class Column(string name, MissingMarkers markers, Func<int, string> place)
{
    /// <summary>A column with more different texts than this is no factor, so the rest are not kept.</summary>
    public const int MostWords = 2000;

    /// <summary>The text that stands for every empty or missing cell of a column that <see cref="KeepsBlanks"/>.</summary>
    public const string Blank = "NA";

    private readonly Chunks<double> values = new();
    private readonly Chunks<Spelling> spellings = new();
    private readonly Dictionary<string, int>.AlternateLookup<ReadOnlySpan<char>> codes = new Dictionary<
        string,
        int
    >().GetAlternateLookup<ReadOnlySpan<char>>();
    private readonly bool hasOwnMarkers = markers.AreNamed;
    private readonly List<Word> words = [];
    private readonly int[] counts = new int[(int)Spelling.CommaOrThousands + 1];
    private readonly string?[] examples = new string?[(int)Spelling.CommaOrThousands + 1];

    public string Name => name;

    /// <summary>Whether a blank cell is a value of its own, as the cause of death is for the living.</summary>
    public bool KeepsBlanks { get; set; }

    public int Rows => values.Count;

    public int MissingCells => counts[(int)Spelling.Missing];

    public int TextCells => counts[(int)Spelling.Text];

    public int NumberCells => Rows - MissingCells - TextCells;

    /// <summary>The different texts, in the order of their first rows.</summary>
    public IReadOnlyList<Word> Words => words;

    /// <summary>A row's number, or its place in <see cref="Words"/> (−1 if it was not kept).</summary>
    public double this[int row] => values[row];

    public bool IsMissing(int row) => spellings[row] == Spelling.Missing;

    public bool IsText(int row) => spellings[row] == Spelling.Text;

    public int Cells(Spelling spelling) => counts[(int)spelling];

    public string Place(int row) => place(row);

    /// <summary>The first cell that is spelt this way, with its place; null if there is none.</summary>
    public string? Example(Spelling spelling) => examples[(int)spelling];

    public InputException Fault(string problem) => new($"Column {Wording.Quote(name)} {problem}");

    public void Add(ReadOnlySpan<char> cell, bool isTyped)
    {
        var spelling = NumberText.Parse(cell, out var value);
        if (KeepsBlanks && MissingMarkers.IsUsual(cell))
            value = Code(Blank);
        else if ((spelling == Spelling.Text || hasOwnMarkers) && markers.Cover(cell, spelling, value))
            spelling = Spelling.Missing;
        else if (spelling == Spelling.Text)
            value = Code(cell);
        else if (isTyped)
            spelling = Spelling.Plain;
        if (counts[(int)spelling]++ == 0)
            KeepExample(cell, spelling);
        values.Add(value);
        spellings.Add(spelling);
    }

    /// <summary>Reads the cells that are spelt this way as thousands after all.</summary>
    public void ReadAsThousands(Spelling spelling)
    {
        for (var row = 0; row < Rows; row++)
        {
            if (spellings[row] == spelling)
                values[row] = Math.Round(1000 * values[row]);
        }
    }

    public double[] Pick(int[] rows)
    {
        var picked = GC.AllocateUninitializedArray<double>(rows.Length);
        values.Pick(rows, picked);
        return picked;
    }

    /// <summary>Every number, in the file's order.</summary>
    public IEnumerable<double> Numbers() =>
        Enumerable.Range(0, Rows).Where(row => spellings[row] > Spelling.Text).Select(row => values[row]);

    private void KeepExample(ReadOnlySpan<char> cell, Spelling spelling) =>
        examples[(int)spelling] = $"{Wording.Quote(cell.ToString())} on {place(Rows)}";

    private int Code(ReadOnlySpan<char> cell)
    {
        // Excel, R and Python each spell a logical value their own way.
        if (cell.Length is 4 or 5 && bool.TryParse(cell, out var truth))
            cell = truth ? "TRUE" : "FALSE";
        cell = Lookalikes.Unify(cell);
        if (!codes.TryGetValue(cell, out var code))
        {
            if (words.Count == MostWords)
                return -1;
            words.Add(new Word(cell.ToString(), Rows));
            codes.Dictionary[words[^1].Text] = code = words.Count - 1;
        }

        words[code].Cells += words.Count < MostWords || words[code].Cells == 0 ? 1 : 0;
        return code;
    }

    internal sealed record Word(string Text, int FirstRow)
    {
        /// <summary>How often it came before the column had <see cref="MostWords"/>, so that the counts can be compared.</summary>
        public int Cells { get; set; }
    }
}
