using System.Globalization;
using Hicr.Messages;
using Hicr.Seed.Migrations;
using Hicr.Testing;
using Microsoft.Data.Sqlite;
using Proto = Hicr.Messages.Proto;

namespace Hicr.Pool.Tests;

/// <summary>
/// The search of a large cohort, which starts on a sample. A pool's database would hold all its 55,000 rows, so the
/// fixture is the journal of a local run of version 0.2.0, whose results are the same.
/// </summary>
public sealed class Format1OutcomesTests
{
    private static readonly string Fixture = Path.Combine(AppContext.BaseDirectory, "Fixtures", "format1", "sample");

    [Fact]
    public void A_search_that_began_on_a_sample_gives_the_grid_that_it_reported()
    {
        var job = Proto.JobDescribed.Parser.ParseFrom(Events("e.job").Single()).Description;
        var results = Events("e.results").SelectMany(body => Proto.ResultsRecorded.Parser.ParseFrom(body).Results);
        var grid = new Format1Outcomes(results, risks: 2).Read(job).Sweep.Grid;

        var rows = File.ReadAllLines(Path.Combine(Fixture, "grid.csv")).Select(line => line.Split(',')).ToList();
        double[] Column(string name) =>
            [.. rows.Skip(1).Select(row => double.Parse(row[rows[0].IndexOf(name)], CultureInfo.InvariantCulture))];

        Assert.Equal(6, grid.Count);
        Assert.Equal(Column("psi"), grid.Select(fit => fit.Fit.Psi));
        Assert.Equal(Column("restarts_at_best"), grid.Select(fit => (double)fit.RestartsAtBest));
    }

    private static List<byte[]> Events(string manifest)
    {
        // SQLite may write to a file merely by opening it.
        using var scratch = new Scratch();
        File.Copy(Path.Combine(Fixture, "journal.db"), scratch["journal.db"]);
        using var connection = new SqliteConnection($"Data Source={scratch["journal.db"]};Pooling=false");
        connection.Open();
        using var query = new SqliteCommand($"SELECT message FROM journal WHERE manifest = '{manifest}'", connection);
        using var reader = query.ExecuteReader();

        List<byte[]> bodies = [];
        while (reader.Read())
            bodies.Add(JournalFormat.Unwrap(reader.GetFieldValue<byte[]>(0)).ToArray());
        return bodies;
    }
}
