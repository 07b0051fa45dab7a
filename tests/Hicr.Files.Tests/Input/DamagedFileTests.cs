using Hicr.Engine;
using Hicr.Files.Input;
using Hicr.Files.Input.Tables;

namespace Hicr.Files.Tests.Input;

public sealed class DamagedFileTests : StoredFileTest
{
    private const int CasesPerFile = 400;

    private static readonly ReadOptions InLittleMemory = Usual with
    {
        Limits = new Limits { MemoryBytes = 16 * Limits.Megabyte },
    };

    [Theory]
    [InlineData("haven-118.dta", "<N><\0\0\0", "<N>\0\0\0\u007f", "more than 20,000,000 rows")]
    [InlineData("haven-118.dta", "<N><\0\0\0", "<N>\0\0\0\u0001", "Stata file is damaged.*ends too early")]
    [InlineData("haven-118.dta", "<N><", "<N>;", "</data> is not where it belongs")]
    [InlineData("haven-114.dta", "\a\0<", "\a\0;", "Stata file is damaged")]
    [InlineData("haven-119.dta", "<K>\a\0\0\0", "<K>\a\0\0\u0001", "more than 120,000 columns")]
    [InlineData("haven-118.dta", "<release>118", "<release>121", "format 121.*saveold")]
    [InlineData("haven-113.dta", "q\u0002", "n\u0002", "Stata 7 or earlier.*haven::read_dta")]
    [InlineData("pandas-118-little.dta", "GSO\b", "GSO\t", "row 1 refers to a long text that is not there")]
    [InlineData("arrow-checksums.parquet", "P017", "P018", "does not match its checksum")]
    [InlineData("arrow-snappy.parquet", "\u0016x\u0019", "\u0016v\u0019", "do not add up to the 59")]
    public void A_file_that_lies_is_refused_with_the_cause(string file, string old, string lie, string pattern) =>
        AssertRefused(pattern, () => Read(Patched(file, old, lie)));

    [Fact]
    public void An_encrypted_file_is_named_as_such() =>
        AssertRefused("encrypted", () => Read([.. BytesOf("arrow-snappy.parquet")[..^1], (byte)'E']));

    [Fact]
    public void A_text_that_fills_a_million_rows_is_refused_on_the_first_of_them()
    {
        using var table = Table.Open(PathOf("arrow-bomb.parquet"), [], Usual);
        table.Select([0]);
        AssertRefused("unpacks to more than 16,384 MB", () => table.DataRows().Take(200).Count());
    }

    [Fact]
    public void A_page_that_would_not_fit_in_memory_is_not_unpacked()
    {
        var options = Usual with { Limits = new Limits { MemoryBytes = Limits.Megabyte } };
        AssertRefused("1 MB of memory", () => CountRows(BytesOf("arrow-bomb.parquet"), options));
    }

    [Fact]
    public void A_packed_file_is_taken_into_memory_only_up_to_the_limit()
    {
        var options = Usual with { Limits = new Limits { WorkbookBytes = 1000 } };
        AssertRefused("Unpack it", () => Read(Gzip(BytesOf("haven-118.dta")), options));
        Assert.Equal(60, ReadFile("haven-118.dta", options).Summary.RowsRead);
    }

    [Theory]
    [InlineData("pandas-117-little.dta")]
    [InlineData("arrow-snappy.parquet")]
    public void A_file_that_is_cut_short_is_refused(string file)
    {
        var bytes = BytesOf(file);
        for (var length = bytes.Length - 1; length > 20; length -= 13)
            AssertRefused("damaged or cut short", () => Read(bytes[..length]));
    }

    [Theory]
    [InlineData("haven-113.dta")]
    [InlineData("haven-dates.dta")]
    [InlineData("haven-strl-119.dta")]
    [InlineData("pandas-117-big.dta")]
    [InlineData("pandas-119-little.dta")]
    [InlineData("pandas-types.dta")]
    [InlineData("arrow-types.parquet")]
    [InlineData("arrow-types-v2.parquet")]
    [InlineData("arrow-v2-deltas.parquet")]
    [InlineData("arrow-small-pages.parquet")]
    [InlineData("arrow-factors.parquet")]
    [InlineData("arrow-lz4.parquet")]
    [InlineData("duckdb-types.parquet")]
    public void Random_damage_is_read_or_refused_in_little_memory(string file)
    {
        var sound = BytesOf(file);
        var refusals = 0;
        for (var seed = 1; seed <= CasesPerFile; seed++)
        {
            var damaged = Damage(sound, new Random(seed));
            var before = GC.GetAllocatedBytesForCurrentThread();
            var error = Record.Exception(() => CountRows(damaged, InLittleMemory));
            Assert.True(error is null or InputException, $"Seed {seed}: {error}");
            Assert.True(GC.GetAllocatedBytesForCurrentThread() - before < 64 * Limits.Megabyte, $"Seed {seed}");
            refusals += error is null ? 0 : 1;
        }

        // Damage must both be noticed, and get far enough to try the rest of the parser.
        Assert.InRange(refusals, 1, CasesPerFile - 1);
    }

    /// <summary>Changes a few places: a bit, a byte, or several bytes into a very large or small number.</summary>
    private static byte[] Damage(byte[] sound, Random random)
    {
        byte[] extremes = [0, 0x7f, 0x80, 0xff];
        byte[] bytes = [.. sound];
        for (var changes = random.Next(1, 4); changes > 0; changes--)
        {
            var rest = bytes.AsSpan(random.Next(bytes.Length));
            var kind = random.Next(3);
            if (kind == 0)
                rest[0] ^= (byte)(1 << random.Next(8));
            else if (kind == 1)
                rest[0] = (byte)random.Next(256);
            else
                rest[..Math.Min(rest.Length, random.Next(1, 9))].Fill(extremes[random.Next(extremes.Length)]);
        }

        return bytes;
    }

    /// <summary>Reads every cell of every column.</summary>
    private int CountRows(byte[] bytes, ReadOptions options)
    {
        using var table = Table.Open(Save(bytes), [], options);
        int[] places = [.. Enumerable.Range(0, table.Header.Names.Length)];
        table.Select(places);
        var rows = table.DataRows().Count();
        Array.ForEach(places, place => table.LevelsOf(place));
        return rows;
    }
}
