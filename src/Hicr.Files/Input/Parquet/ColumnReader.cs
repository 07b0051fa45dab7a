using System.Runtime.CompilerServices;

namespace Hicr.Files.Input.Parquet;

/// <summary>Reads a column row by row, with one page and one dictionary in memory at a time.</summary>
internal sealed class ColumnReader(Stream file, ParquetField field, PageBudget budget)
{
    private StoredValue[] dictionary = [];
    private long dictionaryBytes;

    /// <summary>The first dictionary's first entries. Those of a factor are its levels, in their order.</summary>
    public StoredValue[]? FirstEntries { get; private set; }

    /// <summary>Every row's value, or null.</summary>
    public IEnumerable<StoredValue?> Values(IEnumerable<ColumnChunk> chunks)
    {
        foreach (var chunk in chunks)
        {
            var pages = new PageReader(file, field, chunk, budget);
            var rowsLeft = chunk.Rows;
            while (rowsLeft > 0)
            {
                var page = pages.Next();
                if (page.IsDictionary)
                {
                    KeepDictionary(page);
                    continue;
                }

                if (page.Count > rowsLeft)
                    throw new InvalidDataException("a page has more rows than its group");
                foreach (var value in ValuesIn(page))
                    yield return value;
                rowsLeft -= page.Count;
                budget.Release(page.BytesHeld);
            }

            DropDictionary();
        }
    }

    private static InvalidDataException TooFewValues() => new("a page has fewer values than it claims");

    private static T Next<T>(IEnumerator<T> items) => items.MoveNext() ? items.Current : throw TooFewValues();

    private IEnumerable<StoredValue?> ValuesIn(Page page)
    {
        using var presence = PackedNumbers.Runs(page.Presence, width: 1).GetEnumerator();
        using var values = Encodings.Decode(page, field, dictionary).GetEnumerator();
        for (var row = 0; row < page.Count; row++)
        {
            var isNull = field.IsOptional && Next(presence) == 0;
            yield return isNull ? null : Next(values);
        }
    }

    private void KeepDictionary(Page page)
    {
        DropDictionary();

        // No value takes less than a bit.
        if (page.Count > 8L * page.Values.Length)
            throw TooFewValues();
        var entryBytes = page.Count * Unsafe.SizeOf<StoredValue>();
        budget.Hold(entryBytes);
        dictionaryBytes = page.BytesHeld + entryBytes;
        dictionary = [.. Encodings.Decode(page, field, []).Take((int)page.Count)];
        if (dictionary.Length < page.Count)
            throw TooFewValues();
        if (field.IsFactor)
            FirstEntries ??= [.. dictionary.Take(Columns.Column.MostWords)];
    }

    private void DropDictionary()
    {
        budget.Release(dictionaryBytes);
        dictionaryBytes = 0;
        dictionary = [];
    }
}
