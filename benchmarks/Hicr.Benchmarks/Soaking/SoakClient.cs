using System.Text.RegularExpressions;
using Hicr.Testing;

namespace Hicr.Benchmarks.Soaking;

/// <summary>
/// A researcher who runs a small fit on the pool again and again, and compares it with a local run. Each job is then
/// deleted, so that the next must be computed afresh.
/// </summary>
/// <param name="pool">The pool.</param>
/// <param name="number">From 0. It gives the client a fit of its own, and another seed to ask first.</param>
/// <param name="token">Its group's.</param>
/// <param name="wasSilentSince">Whether the faults have silenced every seed at some point since a time.</param>
internal sealed partial class SoakClient(SoakPool pool, int number, string token, Func<DateTime, bool> wasSilentSince)
{
    public const string Cohort = "cohort.csv";

    private const string Grid = "--classes 1-3 --knots 2,3 --baseline even";

    /// <summary>Each client's job is twice the last one's, or all would end together and idle the nodes.</summary>
    private readonly int restarts = 80 << number;

    /// <summary>How many jobs have finished with the bytes of a local run.</summary>
    public int Jobs { get; private set; }

    /// <summary>How many commands began while the pool was down, never had an answer, and were run again.</summary>
    public int Repeats { get; private set; }

    private string Folder => pool[$"client-{number}"];

    private string LocalFolder => pool[$"local-{number}"];

    public Task FitLocallyAsync() => pool.DoAsync(token, Fit(LocalFolder));

    /// <summary>Once told to stop, it still sees its last job through.</summary>
    public async Task RunAsync(CancellationToken stop)
    {
        var servers = string.Join(',', pool.Servers.Skip(number).Concat(pool.Servers.Take(number)));
        while (!stop.IsCancellationRequested)
        {
            var fit = await RunUntilAnsweredAsync([.. Fit(Folder), "--server", servers]);
            if (fit.Status != 0)
                throw new SoakFailedException($"A client's fit exited with status {fit.Status}: {fit.Error}");

            var job = Followed().Match(fit.Error).Groups["job"].Value;
            if (!Result(Folder).SequenceEqual(Result(LocalFolder)))
                throw new SoakFailedException($"The job {job} in {Folder} differs from {LocalFolder}.");
            Jobs++;

            await DeleteAsync(job);
            Directory.Delete(Folder, recursive: true);
        }
    }

    private static byte[] Result(string folder) => File.ReadAllBytes(Path.Combine(folder, "result.json"));

    [GeneratedRegex(@"Following the job (?<job>\w+)")]
    private static partial Regex Followed();

    private string[] Fit(string folder)
    {
        var options = $"--time time --event event {Grid} --restarts {restarts} --seed {1 + number}";
        return ["fit", pool[Cohort], "--out", folder, .. options.Split(' ')];
    }

    private async Task DeleteAsync(string job)
    {
        var deletion = await RunUntilAnsweredAsync(["jobs", "delete", job]);

        // If a fault swallows the answer, the client asks again and finds the job gone.
        var wasRepeated = deletion.Error.Contains("has no job", StringComparison.Ordinal);
        if (deletion.Status != 0 && !wasRepeated)
            throw new SoakFailedException($"A client could not delete the job {job}: {deletion.Error}");
    }

    /// <summary>
    /// By design, a command gives up after 20 s on a pool that has never answered it. That is excused only if the
    /// faults had silenced every seed, and never once a job is accepted.
    /// </summary>
    private async Task<Ending> RunUntilAnsweredAsync(string[] arguments)
    {
        while (true)
        {
            var started = DateTime.UtcNow;
            var ending = await pool.RunAsync(token, arguments);
            var gaveUp = ending.Error.Contains("error: Cannot use the pool", StringComparison.Ordinal);
            if (!gaveUp || Followed().IsMatch(ending.Error) || !wasSilentSince(started))
                return ending;
            Repeats++;
        }
    }
}
