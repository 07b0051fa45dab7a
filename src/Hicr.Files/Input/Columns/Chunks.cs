namespace Hicr.Files.Input.Columns;

/// <summary>A list that grows without copying, where a <see cref="List{T}"/> would leave as much garbage as it holds.</summary>
internal sealed class Chunks<T>
    where T : unmanaged
{
    private const int Shift = 14,
        Size = 1 << Shift;
    private readonly List<T[]> chunks = [];
    private T[] last = [];

    public int Count { get; private set; }

    public ref T this[int index] => ref chunks[index >> Shift][index & (Size - 1)];

    public void Add(T value)
    {
        var place = Count++ & (Size - 1);
        if (place == 0)
            chunks.Add(last = GC.AllocateUninitializedArray<T>(Size));
        last[place] = value;
    }

    public void Pick(ReadOnlySpan<int> indexes, Span<T> picked)
    {
        var all = chunks.ToArray();
        for (var i = 0; i < indexes.Length; i++)
            picked[i] = all[indexes[i] >> Shift][indexes[i] & (Size - 1)];
    }
}
