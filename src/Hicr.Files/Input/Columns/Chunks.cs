namespace Hicr.Files.Input.Columns;

/// <summary>
/// A list that grows by chunks, without copying. A <see cref="List{T}"/> would leave as much garbage as it holds.
/// </summary>
internal sealed class Chunks<T>
    where T : unmanaged
{
    // The low bits of an index give the place in a chunk, and the others give the chunk.
    private const int PlaceBits = 14;
    private const int ChunkSize = 1 << PlaceBits;
    private const int PlaceMask = ChunkSize - 1;

    private readonly List<T[]> chunks = [];
    private T[] lastChunk = [];

    public int Count { get; private set; }

    public ref T this[int index] => ref chunks[index >> PlaceBits][index & PlaceMask];

    public void Add(T value)
    {
        var place = Count & PlaceMask;
        if (place == 0)
        {
            lastChunk = GC.AllocateUninitializedArray<T>(ChunkSize);
            chunks.Add(lastChunk);
        }

        lastChunk[place] = value;
        Count++;
    }

    /// <summary>The items at the given indexes.</summary>
    public T[] Pick(ReadOnlySpan<int> indexes)
    {
        // An array is quicker to index than a list.
        var allChunks = chunks.ToArray();
        var picked = GC.AllocateUninitializedArray<T>(indexes.Length);
        for (var i = 0; i < indexes.Length; i++)
            picked[i] = allChunks[indexes[i] >> PlaceBits][indexes[i] & PlaceMask];
        return picked;
    }
}
