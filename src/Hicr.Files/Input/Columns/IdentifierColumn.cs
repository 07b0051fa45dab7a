namespace Hicr.Files.Input.Columns;

/// <summary>A column that may tell people apart. Its cells are kept only as fingerprints, to find repeats.</summary>
/// <param name="name">Its name in the header.</param>
/// <param name="describePlace">Names a data row's place in the file: "line 7".</param>
internal sealed class IdentifierColumn(string name, Func<int, string> describePlace)
{
    private const ulong Empty = 0;

    private readonly Chunks<ulong> fingerprints = new();

    public string Name => name;

    /// <summary>The rows that have an identifier.</summary>
    public int Filled { get; private set; }

    public void Add(ReadOnlySpan<char> cell)
    {
        var isMissing = MissingMarkers.IsUsual(cell);
        fingerprints.Add(isMissing ? Empty : Fingerprint.OfText(cell));
        Filled += isMissing ? 0 : 1;
    }

    /// <summary>The column with just the given rows.</summary>
    public IdentifierColumn In(int[] rows)
    {
        if (rows.Length == fingerprints.Count)
            return this;

        var part = new IdentifierColumn(name, place => describePlace(rows[place]));
        foreach (var row in rows)
            part.fingerprints.Add(fingerprints[row]);
        part.Filled = rows.Count(row => fingerprints[row] != Empty);
        return part;
    }

    public int CountDistinct()
    {
        var filled = new ulong[Filled];
        var count = 0;
        for (var row = 0; row < fingerprints.Count; row++)
        {
            if (fingerprints[row] != Empty)
                filled[count++] = fingerprints[row];
        }

        return Filled - Fingerprint.CountEqual(filled).Repeats;
    }

    /// <summary>Where an identifier first comes again. One must.</summary>
    public string PlaceOfFirstRepeat()
    {
        HashSet<ulong> seen = [];
        var rows = Enumerable.Range(0, fingerprints.Count);
        return describePlace(rows.First(row => fingerprints[row] != Empty && !seen.Add(fingerprints[row])));
    }
}
