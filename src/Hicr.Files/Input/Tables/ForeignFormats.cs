using Hicr.Engine;

namespace Hicr.Files.Input.Tables;

/// <summary>Recognises statistical files that hicr does not read, and gives the line of R that converts each.</summary>
internal static class ForeignFormats
{
    private const int PortableHeaderLength = 200;

    private static ReadOnlySpan<byte> SasSignature => [0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0xc2, 0xea, 0x81, 0x60];

    private static ReadOnlySpan<byte> XzSignature => [0xfd, 0x37, 0x7a, 0x58, 0x5a, 0];

    /// <summary>Refuses such a file, given its beginning once any gzip is undone.</summary>
    public static void Refuse(ReadOnlySpan<byte> head, string path)
    {
        var file = path == "-" ? "FILE" : path;
        if (Recognise(head, InQuotes(file)) is not var (finding, reading))
            return;

        // A name of its own, so that the line overwrites no CSV file of the same study.
        var target = InQuotes($"{Path.ChangeExtension(file, null)}-converted.csv");
        throw new InputException(
            $"{finding} this line of R converts it: write.csv({reading}, {target}, row.names = FALSE)"
        );
    }

    private static (string Finding, string Reading)? Recognise(ReadOnlySpan<byte> head, string file)
    {
        if (head.StartsWith("$FL2"u8) || head.StartsWith("$FL3"u8))
            return (Unread("an SPSS file"), $"haven::as_factor(haven::read_sav({file}))");
        if (head[..Math.Min(head.Length, PortableHeaderLength)].IndexOf("ASCII SPSS PORT FILE"u8) >= 0)
            return (Unread("an SPSS portable file"), $"haven::as_factor(haven::read_por({file}))");
        if (head.StartsWith(SasSignature))
            return (Unread("a SAS file"), $"haven::read_sas({file})");
        if (head.StartsWith("HEADER RECORD*******LIB"u8))
            return (Unread("a SAS transport file"), $"haven::read_xpt({file})");
        if (head.StartsWith("X\n\0\0\0"u8))
            return (Unread("an RDS file"), $"readRDS({file})");
        if (head.StartsWith("RDX2\n"u8) || head.StartsWith("RDX3\n"u8))
            return ("This is an R workspace. If its first object is the table,", $"get(load({file})[1])");
        if (head.StartsWith("ARROW1\0\0"u8))
            return (Unread("a Feather file"), $"arrow::read_feather({file})");
        if (Stata.StataRelease.IsTooOld(head))
            return (Unread("a file of Stata 7 or earlier"), $"haven::as_factor(haven::read_dta({file}))");

        var isBzip2 = head.StartsWith("BZh"u8) && head.Length > 10 && head[4..].StartsWith("1AY&SY"u8);
        if (isBzip2 || head.StartsWith(XzSignature))
            return ("This file is packed with xz or bzip2. Unpack it, or if it is an RDS file,", $"readRDS({file})");
        return null;
    }

    private static string Unread(string kind) => $"This is {kind}, which hicr does not read, but";

    private static string InQuotes(string path)
    {
        var escaped = path.Replace(@"\", @"\\", StringComparison.Ordinal)
            .Replace("\"", "\\\"", StringComparison.Ordinal);
        return $"\"{escaped}\"";
    }
}
