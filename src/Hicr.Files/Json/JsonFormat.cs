using System.Text.Encodings.Web;
using System.Text.Json;
using System.Text.Json.Serialization;
using System.Text.Json.Serialization.Metadata;
using System.Text.Unicode;
using Hicr.Engine;

namespace Hicr.Files.Json;

/// <summary>How every JSON file is spelt. Serialisers are generated at build time, since reflection would slow the start.</summary>
internal static class JsonFormat
{
    public static JsonSerializerOptions Options() =>
        new()
        {
            PropertyNamingPolicy = JsonNamingPolicy.SnakeCaseLower,
            WriteIndented = true,
            NewLine = "\n",
            RespectNullableAnnotations = true,
            RespectRequiredConstructorParameters = true,
            Encoder = JavaScriptEncoder.Create(UnicodeRanges.All),
        };

    public static JsonConverter Named<T>()
        where T : struct, Enum =>
        new JsonStringEnumConverter<T>(JsonNamingPolicy.KebabCaseLower, allowIntegerValues: false);

    public static void Write<T>(Stream stream, T value, JsonTypeInfo<T> type)
    {
        JsonSerializer.Serialize(stream, value, type);
        stream.WriteByte((byte)'\n');
    }

    /// <summary>Reads a user's file. Whatever is wrong with it becomes an <see cref="InputException"/>.</summary>
    public static T Read<T>(string path, JsonTypeInfo<T> type, string what)
    {
        try
        {
            return JsonSerializer.Deserialize(File.ReadAllText(path), type)
                ?? throw new JsonException("It holds only null.");
        }
        catch (JsonException error)
        {
            var place = error.LineNumber is { } line ? $" at line {line + 1} ({error.Path})" : "";
            throw new InputException($"'{path}' is not {what}{place}: {error.Message.Split(" Path: ")[0]}", error);
        }
        catch (Exception error) when (error is IOException or UnauthorizedAccessException)
        {
            throw new InputException($"'{path}' cannot be read: {error.Message}", error);
        }
    }
}
