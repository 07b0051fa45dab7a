namespace Hicr.Messages.Mapping;

internal static class Enums
{
    /// <summary>Matches by name, so that reordering an enum cannot change the meaning of what is stored.</summary>
    public static T As<T>(this Enum value)
        where T : struct, Enum =>
        Enum.GetName(value.GetType(), value) is { } name && Enum.TryParse<T>(name, out var match)
            ? match
            : throw new InvalidDataException($"This version of hicr does not know the {typeof(T).Name} '{value}'.");
}
