using Hicr.Files.Input;
using Hicr.Files.Input.Tables;

namespace Hicr.Files.Tests.Input;

/// <summary>Reads the Stata and Parquet files in Fixtures/Stored. The scripts there show what they hold.</summary>
public abstract class StoredFileTest : ReaderTest
{
    private protected static string PathOf(string file) => Path.Combine(FixtureFolder, "Stored", file);

    private protected static byte[] BytesOf(string file) => File.ReadAllBytes(PathOf(file));

    private protected static Dataset ReadFile(string file, ReadOptions? options = null) =>
        DatasetReader.Read(PathOf(file), options ?? Usual);

    /// <summary>A column's cells, with bars between them.</summary>
    private protected static string Cells(string file, string column)
    {
        using var table = Table.Open(PathOf(file), [column], Usual);
        var cell = table.Select([Array.IndexOf(table.Header.Names, column)])[0];
        return string.Join('|', table.DataRows().Select(row => row[cell].ToString()));
    }

    /// <summary>A file with the first occurrence of some bytes replaced. Each character stands for one byte.</summary>
    private protected static byte[] Patched(string file, string old, string replacement)
    {
        var bytes = BytesOf(file);
        var place = bytes.AsSpan().IndexOf(System.Text.Encoding.Latin1.GetBytes(old));
        Assert.True(place >= 0);
        return
        [
            .. bytes[..place],
            .. System.Text.Encoding.Latin1.GetBytes(replacement),
            .. bytes[(place + old.Length)..],
        ];
    }
}
