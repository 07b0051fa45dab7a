using System.Text.Encodings.Web;
using System.Text.Json;
using System.Text.Json.Serialization;
using System.Text.Json.Serialization.Metadata;
using System.Text.Unicode;
using Hicr.Engine;
using Hicr.Engine.Frame.Cohorts;

namespace Hicr.Files.Json;

/// <summary>How every JSON file is spelt, read and written.</summary>
/// <remarks>The serialisers are generated at build time, since reflection would slow the start.</remarks>
internal static class JsonFormat
{
    /// <summary>New options, which the caller may add to.</summary>
    public static JsonSerializerOptions Options()
    {
        return new JsonSerializerOptions
        {
            PropertyNamingPolicy = JsonNamingPolicy.SnakeCaseLower,
            WriteIndented = true,
            NewLine = "\n",
            RespectNullableAnnotations = true,
            RespectRequiredConstructorParameters = true,
            Encoder = JavaScriptEncoder.Create(UnicodeRanges.All),
            // A table's summary has this one, and goes into both results and uploads.
            Converters = { Named<TimeUnit>() },
        };
    }

    /// <summary>Spells an enum's values as the command line does: nelder-mead.</summary>
    public static JsonConverter Named<T>()
        where T : struct, Enum =>
        new JsonStringEnumConverter<T>(JsonNamingPolicy.KebabCaseLower, allowIntegerValues: false);

    public static void Write<T>(Stream stream, T value, JsonTypeInfo<T> type)
    {
        JsonSerializer.Serialize(stream, value, type);
        stream.WriteByte((byte)'\n');
    }

    /// <summary>Reads a user's file. Whatever is wrong with it becomes an <see cref="InputException"/>.</summary>
    /// <param name="path">The file.</param>
    /// <param name="type">Its serialiser.</param>
    /// <param name="what">What it should be, for the message: "a design".</param>
    public static T Read<T>(string path, JsonTypeInfo<T> type, string what)
    {
        try
        {
            var value = JsonSerializer.Deserialize(File.ReadAllText(path), type);
            return value ?? throw new JsonException("It holds only null.");
        }
        catch (JsonException error)
        {
            var place = error.LineNumber is { } line ? $" at line {line + 1} ({error.Path})" : "";
            // The library's message ends with the place again, in its own words and with lines counted from 0.
            var problem = error.Message.Split(" Path: ")[0];
            throw new InputException($"'{path}' is not {what}{place}: {problem}", error);
        }
        catch (Exception error) when (error is IOException or UnauthorizedAccessException)
        {
            throw new InputException($"'{path}' cannot be read: {error.Message}", error);
        }
    }
}
