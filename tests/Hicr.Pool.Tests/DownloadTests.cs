using System.IO.Compression;
using System.Net;
using System.Net.Http.Json;
using System.Text.Json;
using Hicr.Pool.Tests.Rigs;
using Hicr.Seed.Api;

namespace Hicr.Pool.Tests;

/// <summary>A fit's files and grid, as curl gets them.</summary>
[Collection(nameof(SmallPool))]
public sealed class DownloadTests(SmallPool pool) : IAsyncLifetime
{
    private const string Grid = "--classes 1-2 --knots 1 --baseline even --restarts 2";
    private static readonly string[] Files = ["result.json", "report.html", "folder.zip"];
    private User user = null!;
    private HttpClient http = null!;
    private string data = null!;

    public async ValueTask InitializeAsync()
    {
        await pool.ReadyAsync();
        user = await pool.AddGroupAsync();
        http = pool.Http(user.Token);
        data = pool.Scratch.Write("few.csv", string.Join('\n', File.ReadLines(pool.Data).Take(400)));
    }

    public ValueTask DisposeAsync()
    {
        http.Dispose();
        return ValueTask.CompletedTask;
    }

    [Fact]
    public async Task The_files_are_those_that_fetch_writes_and_go_with_their_job()
    {
        var job = await user.DoAsync(pool.Fit("unused", $"{Grid} --detach", data: data));
        await user.DoAsync(pool.Fit("made-here", Grid, isLocal: true, data));
        await user.DoAsync("jobs", "fetch", job, "--out", pool.Scratch["by-fetch"]);

        var files = await Task.WhenAll(Files.Select(file => http.GetByteArrayAsync($"/api/v1/jobs/{job}/{file}")));
        Assert.Equal(File.ReadAllBytes(pool.Scratch["made-here/result.json"]), files[0]);
        Assert.Equal(File.ReadAllBytes(pool.Scratch["by-fetch/report.html"]), files[1]);
        ZipFile.ExtractToDirectory(new MemoryStream(files[2]), pool.Scratch["by-zip"]);
        Assert.Equal(Contents("by-fetch"), Contents("by-zip"));

        var grid = (await http.GetFromJsonAsync<GridView>($"/api/v1/jobs/{job}/grid", ApiJson.Options))!;
        var rows = JsonElement.Parse(files[0]).GetProperty("grid").EnumerateArray();
        Assert.Equal(rows.Select(row => row.GetProperty("psi").GetDouble()), grid.Cells.Select(cell => cell.Psi ?? 0));
        Assert.False(grid.IsProvisional);

        foreach (var file in Files)
            await pool.UntilAsync($"{file} is logged", () => pool.Seeds[0].HasLogged($"/{file} {job} by group"));

        await user.DoAsync("jobs", "delete", job);
        await AssertRefusedAsync(job, HttpStatusCode.NotFound, "has no job");
    }

    [Fact]
    public async Task A_job_that_is_not_a_finished_fit_says_why_it_has_no_files()
    {
        var endless = await pool.SubmitEndlessAsync(user);
        await AssertRefusedAsync(endless, HttpStatusCode.Conflict, "no results yet");
        await user.DoAsync("jobs", "cancel", endless);
        await AssertRefusedAsync(endless, HttpStatusCode.Conflict, "was cancelled");

        await user.DoAsync(pool.Fit("basis", "--classes 1 --knots 1 --baseline even", isLocal: true, data));
        string[] onPool = [pool.Scratch["basis"], data, "--server", user.Server!, "--detach"];
        var validation = await user.DoAsync(["validate", .. onPool, "--times", "1", "--folds", "2"]);
        await user.DoAsync("jobs", "watch", validation);
        await AssertRefusedAsync(validation, HttpStatusCode.Conflict, "a bootstrap or a validation");
    }

    private async Task AssertRefusedAsync(string job, HttpStatusCode status, string reason)
    {
        foreach (var file in Files)
        {
            using var response = await http.GetAsync($"/api/v1/jobs/{job}/{file}");
            Assert.Equal(status, response.StatusCode);
            Assert.Contains(reason, (await response.Content.ReadFromJsonAsync<ApiError>(ApiJson.Options))!.Error);
        }
    }

    /// <summary>Each file's text by its name. The times in run.json vary, so only its name counts.</summary>
    private Dictionary<string, string> Contents(string folder) =>
        Directory
            .GetFiles(pool.Scratch[folder], "*", SearchOption.AllDirectories)
            .Select(path => Path.GetRelativePath(pool.Scratch[folder], path))
            .Where(name => !name.Contains("journal", StringComparison.Ordinal))
            .ToDictionary(
                name => name,
                name => name == "run.json" ? "" : File.ReadAllText(pool.Scratch[$"{folder}/{name}"])
            );
}
