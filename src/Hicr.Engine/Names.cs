using System.Text.Json;

namespace Hicr.Engine;

/// <summary>The spelling of enum values on the command line and in files: <c>nelder-mead</c>.</summary>
internal static class Names
{
    public static string Spell<T>(T value)
        where T : struct, Enum => JsonNamingPolicy.KebabCaseLower.ConvertName(value.ToString());
}
