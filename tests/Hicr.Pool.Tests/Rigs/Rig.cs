using System.Net.Http.Headers;
using System.Text.Json;
using Hicr.Cli.Client;
using Hicr.Seed.Api;
using Hicr.Testing;

namespace Hicr.Pool.Tests.Rigs;

/// <summary>A secure pool of real processes that several tests share. The first test to need it starts it.</summary>
public abstract class Rig : IAsyncDisposable
{
    /// <summary>The random seed of an endless job, by which its items are known in the nodes' logs.</summary>
    internal const int EndlessSeed = 1000;

    private const int LogLinesShown = 30;
    private Task? prepared;
    private int groups;

    internal Scratch Scratch { get; } = new();

    internal List<Member> Seeds { get; } = [];

    internal List<Member> Nodes { get; } = [];

    internal IEnumerable<Member> Members => Seeds.Concat(Nodes);

    internal User Admin { get; set; } = new();

    internal string Data => Scratch["cohort.csv"];

    internal string Logs =>
        string.Join('\n', Members.Select(member => $"== {member.Role} {member.Address}\n{member.Log}"));

    private protected abstract int Rows { get; }

    /// <summary>Starts whatever is not running, and waits until the cluster has just these members.</summary>
    internal async Task ReadyAsync(int nodes = 1)
    {
        Tools.RequireSlowTests();
        prepared ??= SetUpAsync();
        await prepared;
        foreach (var surplus in Nodes.Skip(nodes).Where(node => node.Process is not null))
        {
            surplus.Process!.Signal("TERM");
            await surplus.EndAsync();
        }

        List<Member> members = [.. Seeds, .. Nodes.Take(nodes)];
        members.ForEach(member => member.Start());
        await UntilAsync("every member is up", () => ClusterConsistsOfAsync(members));
    }

    /// <returns>Somebody with the token of a new group.</returns>
    internal async Task<User> AddGroupAsync(params string[] options)
    {
        groups++;
        var token = await Admin.DoAsync(["groups", "add", $"g{groups}", .. options]);
        return Admin with { Token = token };
    }

    /// <summary>The arguments of a fit, by default of the rig's cohort. The options are split at spaces.</summary>
    internal string[] Fit(string folder, string options, bool isLocal = false, string? data = null)
    {
        string[] fit = ["fit", data ?? Data, "--time", "time", "--event", "event", "--out", Scratch[folder]];
        string[] server = isLocal ? [] : ["--server", Admin.Server!];
        return [.. fit, .. options.Split(' '), .. server];
    }

    /// <summary>Submits hours of work, which is still running whenever the test looks, and gives its id.</summary>
    internal Task<string> SubmitEndlessAsync(User user, int seed = EndlessSeed) =>
        user.DoAsync(Fit("endless", $"--classes 4-6 --knots 8 --restarts 3000 --seed {seed} --detach"));

    internal Task UntilAsync(string what, Func<Task<bool>> holds) => Tools.UntilAsync(what, holds, RecentLogs);

    internal Task UntilAsync(string what, Func<bool> holds) => UntilAsync(what, () => Task.FromResult(holds()));

    /// <summary>Plain requests to the first seed.</summary>
    internal HttpClient Http(string? token)
    {
        var address = new PoolAddress(Admin.Server!, token, Admin.Authority);
        return new HttpClient(address.CreateHandler())
        {
            BaseAddress = address.Servers[0],
            DefaultRequestHeaders =
            {
                Authorization = token is null ? null : new AuthenticationHeaderValue("Bearer", token),
            },
        };
    }

    public virtual ValueTask DisposeAsync()
    {
        foreach (var member in Members)
            member.Kill();
        if (Environment.GetEnvironmentVariable("HICR_LOGS") is { Length: > 0 } folder)
            File.WriteAllText(Path.Combine(Directory.CreateDirectory(folder).FullName, $"{GetType().Name}.log"), Logs);
        Scratch.Dispose();
        GC.SuppressFinalize(this);
        return ValueTask.CompletedTask;
    }

    /// <summary>Makes the secrets and the members, and starts none of them.</summary>
    private protected abstract Task PrepareAsync();

    private protected void SignIn(string secrets, IEnumerable<string> servers)
    {
        var token = File.ReadAllText(Path.Combine(secrets, "admin.token"));
        Admin = new User(string.Join(',', servers), token, Path.Combine(secrets, "ca.crt"));
    }

    private static bool IsWorking(MemberView member)
    {
        // A node's threads are known only once it has reported to the coordinator.
        var hasReported = member.Role == "seed" || member.Threads > 0;
        return member.Status == "up" && member.IsReachable && hasReported;
    }

    private async Task<bool> ClusterConsistsOfAsync(List<Member> members)
    {
        var shown = await Admin.RunAsync(["cluster", "show", "--json"]);
        if (shown.Status != 0)
            return false;

        var views = JsonSerializer.Deserialize<MemberView[]>(shown.Output, ApiJson.Options)!;
        var expected = members.Select(member => member.Address).Order();
        var actual = views.Select(view => view.Address).Order();
        return actual.SequenceEqual(expected) && views.All(IsWorking);
    }

    private string RecentLogs()
    {
        List<string> lines = [];
        foreach (var member in Members)
        {
            var notable = member.Log.Split('\n').Where(line => !line.Contains("\"Debug\"", StringComparison.Ordinal));
            lines.Add($"== {member.Address}");
            lines.AddRange(notable.TakeLast(LogLinesShown));
        }

        return string.Join('\n', lines);
    }

    private async Task SetUpAsync()
    {
        await PrepareAsync();
        Scratch.Write("cohort.csv", await Admin.DoAsync("simulate", "--design", "table1-b", "--rows", $"{Rows}"));
    }
}
