namespace Hicr.Messages.Mapping;

/// <summary>Converts between the engine's enums and those of the .proto files.</summary>
internal static class Enums
{
    /// <summary>Matches by name, so that reordering an enum cannot change the meaning of what is stored.</summary>
    public static T As<T>(this Enum value)
        where T : struct, Enum
    {
        var name = Enum.GetName(value.GetType(), value);
        if (Enum.TryParse<T>(name, out var match))
            return match;
        throw new InvalidDataException($"This version of hicr does not know the {typeof(T).Name} '{value}'.");
    }
}
