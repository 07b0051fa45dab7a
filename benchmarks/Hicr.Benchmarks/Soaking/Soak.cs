using Hicr.Benchmarks.Comparisons;

namespace Hicr.Benchmarks.Soaking;

/// <summary>Puts a working pool through rounds of faults, and checks that it keeps its promises.</summary>
internal sealed class Soak(SoakPool pool, Diary diary)
{
    private const int Rows = 2000;

    /// <summary>There is a client for each entry. While one writes its files, the others keep the nodes busy.</summary>
    private static readonly string[] GroupOfEachClient = ["cardiology", "oncology", "cardiology", "oncology"];

    private readonly Saboteur saboteur = new(pool, diary);
    private readonly SoakReport report = new();

    /// <summary>Until when the faults kept every seed from answering; the far future while they do.</summary>
    private DateTime silentUntil = DateTime.MinValue;

    /// <summary>A failure is thrown, or is left in the diary.</summary>
    public async Task RunAsync(List<Fault[]> rounds)
    {
        await pool.StartAsync();
        var clients = await PrepareClientsAsync();

        using var watch = new DatabaseWatch(pool.DatabaseUrl, diary);
        using var stopClients = new CancellationTokenSource();
        using var stopWatch = new CancellationTokenSource();
        var watching = diary.GuardAsync(() => watch.RunAsync(stopWatch.Token));
        var working = Task.WhenAll(
            clients.Select(client => diary.GuardAsync(() => client.RunAsync(stopClients.Token)))
        );
        await diary.GuardAsync(() => PlayAsync(rounds, watch));

        await stopClients.CancelAsync();
        await working;
        await diary.GuardAsync(() => CheckTheEndAsync(watch));
        await stopWatch.CancelAsync();
        await watching;

        report.Print();
        if (diary.Failure is null)
            PrintTotals(clients, watch);
    }

    private async Task<List<SoakClient>> PrepareClientsAsync()
    {
        var cohort = await pool.DoAsync(token: "", "simulate", "--design", "table1-b", "--rows", $"{Rows}");
        await File.WriteAllTextAsync(pool[SoakClient.Cohort], cohort);

        Dictionary<string, string> tokens = [];
        foreach (var group in GroupOfEachClient.Distinct())
            tokens[group] = await pool.DoAsync(pool.AdminToken, "groups", "add", group);

        List<SoakClient> clients = [];
        foreach (var (number, group) in GroupOfEachClient.Index())
        {
            var client = new SoakClient(pool, number, tokens[group], wasSilentSince: time => silentUntil >= time);
            await client.FitLocallyAsync();
            clients.Add(client);
        }

        return clients;
    }

    private async Task PlayAsync(List<Fault[]> rounds, DatabaseWatch watch)
    {
        foreach (var (index, round) in rounds.Index())
        {
            var coordinator = await pool.UntilBusyAsync();
            var start = diary.Elapsed;
            var isSilencing = Saboteur.SilencesThePool(round);
            if (isSilencing)
                silentUntil = DateTime.MaxValue;

            await saboteur.StrikeAsync(round, coordinator);
            await pool.UntilWholeAsync();
            var untilWhole = diary.Elapsed - start;
            if (isSilencing)
                silentUntil = DateTime.UtcNow;

            await watch.UntilWorkFlowsAsync();
            var stall = watch.LongestStallSince(start);
            report.Add(round, stall, untilWhole);
            diary.Note(
                $"round {index + 1} of {rounds.Count}: work stood still for {stall.TotalSeconds:0.0} s, "
                    + $"and the pool was whole after {untilWhole.TotalSeconds:0.0} s"
            );
        }
    }

    private async Task CheckTheEndAsync(DatabaseWatch watch)
    {
        await pool.UntilWholeAsync();

        // The clients have deleted every job that they saw finish. Any other was accepted and then lost sight of.
        var jobs = await pool.DoAsync(pool.AdminToken, "jobs", "list", "--json");
        if (jobs != "[]")
            throw new SoakFailedException($"Jobs are left over: {jobs}");

        // Usage that was never written could not have gone down.
        await diary.UntilAsync("every group has usage", () => Task.FromResult(GroupOfEachClient.All(HasUsage)));

        bool HasUsage(string group) => watch.Usage.Any(usage => usage.Group == group && usage.Items > 0);
    }

    private void PrintTotals(List<SoakClient> clients, DatabaseWatch watch)
    {
        var seconds = watch.Usage.Sum(usage => usage.Seconds);
        var items = watch.Usage.Sum(usage => usage.Items);
        Console.WriteLine("\n| the soak passed | |\n|---|---|");
        Bench.Report("jobs, each with the bytes of a local run", $"{clients.Sum(client => client.Jobs)}");
        Bench.Report("commands run again, as the pool was down", $"{clients.Sum(client => client.Repeats)}");
        Bench.Report("usage, which never went down", $"{seconds:0} s, {items} items");
        Bench.Report("time", $"{diary.Elapsed.TotalMinutes:0.0} min");
    }
}
