using System.Globalization;
using System.Text.RegularExpressions;
using Hicr.Files.Json;
using Hicr.Pool.Tests.Rigs;
using Hicr.Seed.Api;
using Hicr.Testing;
using Microsoft.Data.Sqlite;

namespace Hicr.Pool.Tests;

/// <summary>Databases that released versions wrote. The files under Fixtures are never written again.</summary>
public sealed partial class StoredPoolTests : IDisposable
{
    // The jobs in format1/pool.db: a fit, its bootstrap, and a fit that had just begun.
    private const string Fit = "2d5013f75798";
    private const string Bootstrap = "b7a3eca01757";
    private const string Unfinished = "b114f25b3de0";

    private const string HalfFinished = "25e418792818";

    private static readonly string Cohort = Stored("format1/cohort.csv");

    private readonly Scratch scratch;
    private readonly OneMachine pool;
    private readonly User user;

    public StoredPoolTests()
    {
        Tools.RequireSlowTests();
        scratch = new Scratch();
        pool = new OneMachine(scratch["pool.db"]);
        user = new User(pool.Url);
    }

    public void Dispose()
    {
        pool.Dispose();
        scratch.Dispose();
    }

    [Fact]
    public async Task Finished_jobs_are_fetched_without_a_node_and_an_unfinished_one_goes_on()
    {
        File.Copy(Stored("format1/pool.db"), scratch["pool.db"]);
        await pool.StartSeedAsync();

        await user.DoAsync("jobs", "fetch", Fit, "--out", scratch["fit"]);
        AssertSameGrid(Stored("format1/grid.csv"), scratch["fit/grid.csv"]);
        string[] bootstrap = ["bootstrap", scratch["fit"], Cohort, "--resamples", "39"];
        Assert.Equal(Bootstrap, await user.DoAsync([.. bootstrap, "--server", pool.Url, "--detach"]));
        var jobs = await user.ReadAsync<JobView[]>("jobs", "list");
        Assert.Equal(["finished", "finished", "waiting"], jobs.Select(job => job.State).Order());

        pool.Node.Start();
        await user.DoAsync("jobs", "fetch", Unfinished, "--out", scratch["resumed"]);
        Assert.Equal(4, ResultJson.Read(scratch["resumed"]).Grid.Count);
    }

    [Fact]
    public async Task A_half_finished_job_of_an_earlier_revision_is_computed_again_with_a_notice()
    {
        File.Copy(Stored("format1/half-finished.db"), scratch["pool.db"]);
        await pool.StartSeedAsync();
        await pool.Seed.Process!.UntilAsync(() => pool.Seed.HasLogged("has results from an earlier version"));

        pool.Node.Start();
        await user.DoAsync("jobs", "fetch", HalfFinished, "--out", scratch["there"]);

        string[] grid = ["--classes", "1-2", "--knots", "1", "--baseline", "quantile", "--restarts", "600"];
        await user.DoAsync([
            "fit",
            Cohort,
            "--time",
            "time",
            "--event",
            "event",
            "--shapes",
            "none",
            .. grid,
            "--out",
            scratch["here"],
        ]);
        Assert.Equal(File.ReadAllText(scratch["here/result.json"]), File.ReadAllText(scratch["there/result.json"]));
    }

    /// <summary>
    /// Each job inherited the results of those before it, so it stores other fits of its cells than its own. The
    /// expected files are what version 0.2.0 wrote for the same commands. No node runs, so nothing can be computed.
    /// </summary>
    [Theory]
    [InlineData("format1/chain.db")]
    [InlineData("format2/chain.db")]
    public async Task Every_kind_of_finished_job_gives_what_it_gave_before(string database)
    {
        File.Copy(Stored(database), scratch["pool.db"]);
        await pool.StartSeedAsync();

        // Starting again must not migrate again.
        pool.Seed.Kill();
        await pool.StartSeedAsync();

        await FitAsync("wide", "--classes 1-4 --knots 0-1 --baseline quantile --restarts 3");
        await FitAsync(
            "narrow",
            "--classes 3-4 --knots 1 --baseline quantile --restarts 1 --criterion aic --errors psi"
        );
        await FitAsync(
            "smooth",
            "--model gaussian-frailty,gamma-frailty --classes 1-4 --knots 0 --baseline even --restarts 2"
        );
        await user.DoAsync("bootstrap", scratch["wide"], Cohort, "--resamples", "39", "--server", pool.Url);
        await user.DoAsync("validate", scratch["wide"], Cohort, "--times", "2,5", "--folds", "2", "--server", pool.Url);

        // These versions did not upload a validation's times.
        var validation = (await user.JobsAsync()).Single(job =>
            job.Name.StartsWith("validate", StringComparison.Ordinal)
        );
        string[] fetch = ["jobs", "fetch", validation.Id, "--out", scratch["fetched"]];
        await user.AssertRefusedAsync("such as --times", fetch);
        await user.DoAsync([.. fetch, "--times", "2,5"]);
        Assert.Equal(
            File.ReadAllText(scratch["wide/validation.json"]),
            File.ReadAllText(scratch["fetched/validation.json"])
        );

        // The other jobs' fits of the same cells differ from this job's only in their last digits.
        AssertSameGrid(Stored("format1/chain/narrow/grid.csv"), scratch["narrow/grid.csv"]);

        var expectedFiles = Directory.GetFiles(Stored("format1/chain"), "*", SearchOption.AllDirectories);
        Assert.Equal(8, expectedFiles.Length);
        foreach (var expected in expectedFiles)
            AssertSameNumbers(expected, scratch[Path.GetRelativePath(Stored("format1/chain"), expected)]);
    }

    [Fact]
    public async Task Format_3_keeps_its_job_the_name_of_its_token_and_its_usage()
    {
        File.Copy(Stored("format3/pool.db"), scratch["pool.db"]);
        await pool.StartSeedAsync();

        var job = Assert.Single(await user.JobsAsync());
        await user.DoAsync("jobs", "fetch", job.Id, "--out", scratch["fit"]);

        AssertSameGrid(Stored("format3/grid.csv"), scratch["fit/grid.csv"]);
        Assert.Equal("heart registry", job.SubmittedBy);
        Assert.Contains(
            """{"group":"cardiology","month":"2026-12","seconds":0.5138360000000001,"items":69}""",
            await user.DoAsync("groups", "usage", "--json")
        );
    }

    [Fact]
    public async Task A_damaged_job_says_so_and_does_not_keep_the_others_from_being_migrated()
    {
        File.Copy(Stored("format1/pool.db"), scratch["pool.db"]);
        using (var connection = new SqliteConnection($"Data Source={scratch["pool.db"]};Pooling=false"))
        {
            connection.Open();
            var damage = $"UPDATE chunks SET data = substr(data, 1, 99) WHERE job = '{Fit}' AND part = 'results'";
            Assert.Equal(1, new SqliteCommand(damage, connection).ExecuteNonQuery());
        }
        await pool.StartSeedAsync();

        var fetched = await user.RunAsync(["jobs", "fetch", Fit, "--out", scratch["fit"]]);
        Assert.Contains($"Cannot read what the pool has stored of the job {Fit}", fetched.Error);
        var jobs = await user.ReadAsync<JobView[]>("jobs", "list");
        Assert.Contains("could not be migrated", jobs.Single(job => job.Id == Fit).Reason);
        Assert.Equal("", jobs.Single(job => job.Id == Bootstrap).Reason);
    }

    private static string Stored(string name) => Path.Combine(AppContext.BaseDirectory, "Fixtures", name);

    private static void AssertSameGrid(string expectedFile, string actualFile) =>
        Assert.Equal(File.ReadLines(expectedFile), WithoutNewerColumns(actualFile, expectedFile));

    /// <summary>A file's lines. A table may have gained columns at its end since the other was stored.</summary>
    private static IEnumerable<string> WithoutNewerColumns(string file, string storedFile)
    {
        if (Path.GetExtension(file) != ".csv")
            return File.ReadLines(file);
        var width = File.ReadLines(storedFile).First().Split(',').Length;
        return File.ReadLines(file).Select(line => string.Join(',', line.Split(',').Take(width)));
    }

    /// <summary>What is derived from an outcome, such as an error bar, may differ in its last digits.</summary>
    private static void AssertSameNumbers(string expectedFile, string actualFile)
    {
        var expected = Numbers(File.ReadLines(expectedFile));
        var actual = Numbers(WithoutNewerColumns(actualFile, expectedFile));
        Assert.Equal(expected, actual, (x, y) => Math.Abs(x - y) <= 1e-8 * (1 + Math.Abs(x)));
    }

    private static double[] Numbers(IEnumerable<string> lines) =>
        [
            .. Number()
                .Matches(string.Join('\n', lines))
                .Select(match => double.Parse(match.Value, CultureInfo.InvariantCulture)),
        ];

    [GeneratedRegex(@"(?<![\w.])-?\d+(\.\d+)?([eE][-+]?\d+)?(?![\w.])")]
    private static partial Regex Number();

    private Task<string> FitAsync(string folder, string grid)
    {
        string[] fit = ["fit", Cohort, "--time", "time", "--event", "event", "--covariates", "x", "--shapes", "none"];
        return user.DoAsync([.. fit, .. grid.Split(' '), "--out", scratch[folder], "--server", pool.Url]);
    }
}
