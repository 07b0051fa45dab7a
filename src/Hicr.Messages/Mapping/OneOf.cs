namespace Hicr.Messages.Mapping;

/// <summary>Pairs the subtypes of a record with the cases of a <c>oneof</c> in a Protocol Buffers message.</summary>
/// <param name="subject">What the cases are, for an error message.</param>
internal sealed class OneOf<TRecord, TProto>(string subject)
    where TRecord : class
{
    private readonly Dictionary<Type, Func<TRecord, TProto>> writers = [];
    private readonly List<Func<TProto, TRecord?>> readers = [];

    /// <param name="write">Makes a message with this subtype's case.</param>
    /// <param name="read">Reads that case, and gives null if the message has another.</param>
    public void Add<TCase>(Func<TCase, TProto> write, Func<TProto, TCase?> read)
        where TCase : class, TRecord
    {
        writers.Add(typeof(TCase), record => write((TCase)record));
        readers.Add(read);
    }

    public TProto Write(TRecord record)
    {
        if (!writers.TryGetValue(record.GetType(), out var write))
            throw new NotSupportedException($"{record.GetType().Name} has no stored form.");
        return write(record);
    }

    /// <exception cref="InvalidDataException">The message has no case that this version knows.</exception>
    public TRecord Read(TProto proto)
    {
        foreach (var read in readers)
        {
            if (read(proto) is { } record)
                return record;
        }
        throw new InvalidDataException($"This version of hicr does not know the {subject}.");
    }
}
