using System.IO.Compression;
using System.Text;
using System.Text.Json;
using Hicr.Engine;
using Hicr.Files.Input;
using Hicr.Testing;

namespace Hicr.Files.Tests.Input;

/// <summary>Reads tables that are written in the test. A slash between spaces ends a line.</summary>
public abstract class ReaderTest : IDisposable
{
    /// <summary>A table with nothing unusual in it but one missing age.</summary>
    private protected const string Clean =
        "time,event,age,sex\n1.5,1,50.125,m\n2.25,0,61,f\n3,2,47,f\n1200.5,1,70,m\n5,0,NA,f\n6,2,58,m\n7,1,66,f\n";

    private protected static readonly ReadOptions Usual = new() { Time = "time", Event = "event" };
    private protected static readonly string FixtureFolder = Path.Combine(
        AppContext.BaseDirectory,
        "Input",
        "Fixtures"
    );

    private readonly Scratch scratch = new();

    public void Dispose()
    {
        scratch.Dispose();
        GC.SuppressFinalize(this);
    }

    private protected static void AssertSame(Dataset expected, Dataset actual)
    {
        Assert.Equal(JsonSerializer.Serialize(expected.Summary), JsonSerializer.Serialize(actual.Summary));
        Assert.Equal(expected.Cohort.Hash, actual.Cohort.Hash);
        Assert.Equal(expected.RowNumbers, actual.RowNumbers);
    }

    private protected static void AssertRefused(string pattern, Func<object> read) =>
        Assert.Matches(pattern, Assert.Throws<InputException>(read).Message);

    private protected static void AssertNotice(string pattern, Dataset dataset) =>
        Assert.Matches(pattern, string.Join('\n', dataset.Notices));

    /// <summary>A term's values in the table's own units, with the standardisation undone.</summary>
    private protected static double[] Raw(Dataset dataset, int term)
    {
        var covariate = dataset.Cohort.Covariates[term];
        return Array.ConvertAll(dataset.Cohort.Z[term], z => Math.Round(covariate.Mean + z * covariate.Sd, 8));
    }

    private protected static string[] Terms(Dataset dataset) =>
        [.. dataset.Cohort.Covariates.Select(covariate => covariate.Name)];

    /// <summary>
    /// A table of times, events and one more column, whose cells are given with bars between them. Every other person
    /// has an event.
    /// </summary>
    private protected static string TableWith(string name, string cells, char separator = ';')
    {
        var table = new StringBuilder();
        table.AppendJoin(separator, "time", "event", name).Append('\n');
        foreach (var (i, cell) in cells.Split('|').Index())
        {
            // The times jump about, so that no column is a linear function of them.
            var time = i * i % 17 + 1;
            var outcome = 1 - i % 2;
            table.AppendJoin(separator, time, outcome, cell).Append('\n');
        }

        return table.ToString();
    }

    /// <summary>A table with a header, and a row made from each number in a range.</summary>
    private protected static string NumberedTable(string header, int first, int count, Func<int, string> row) =>
        $"{header}\n" + string.Concat(Enumerable.Range(first, count).Select(i => $"{row(i)}\n"));

    private protected static byte[] Gzip(byte[] bytes)
    {
        using var packed = new MemoryStream();
        using (var gzip = new GZipStream(packed, CompressionLevel.Fastest))
            gzip.Write(bytes);
        return packed.ToArray();
    }

    private protected string Save(byte[] bytes)
    {
        File.WriteAllBytes(scratch["table"], bytes);
        return scratch["table"];
    }

    private protected string Save(string text) =>
        Save(Encoding.UTF8.GetBytes(text.Replace(" / ", "\n", StringComparison.Ordinal)));

    private protected Dataset Read(string text, ReadOptions? options = null) =>
        DatasetReader.Read(Save(text), options ?? Usual);

    private protected Dataset Read(byte[] bytes, ReadOptions? options = null) =>
        DatasetReader.Read(Save(bytes), options ?? Usual);
}
