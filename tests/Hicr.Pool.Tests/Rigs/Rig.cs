using System.Net.Http.Headers;
using System.Text.Json;
using Hicr.Cli.Client;
using Hicr.Seed.Api;
using Hicr.Testing;

namespace Hicr.Pool.Tests.Rigs;

/// <summary>A secure pool of real processes that several tests share. The first test to need it starts it.</summary>
public abstract class Rig : IAsyncDisposable
{
    private Task? prepared;
    private int groups;

    internal Scratch Scratch { get; } = new();

    internal List<Member> Seeds { get; } = [];

    internal List<Member> Nodes { get; } = [];

    internal User Admin { get; set; } = new();

    internal string Data => Scratch["cohort.csv"];

    internal string Logs =>
        string.Join('\n', Seeds.Concat(Nodes).Select(member => $"== {member.Role} {member.Address}\n{member.Log}"));

    private protected abstract int Rows { get; }

    /// <summary>Starts whatever is not running, and waits until the cluster has just these members and every node reports.</summary>
    internal async Task ReadyAsync(int nodes = 1)
    {
        await (prepared ??= SetUpAsync());
        foreach (var surplus in Nodes.Skip(nodes).Where(node => node.Process is not null))
        {
            surplus.Process!.Signal("TERM");
            await surplus.EndAsync();
        }

        List<Member> members = [.. Seeds, .. Nodes.Take(nodes)];
        members.ForEach(member => member.Start());
        await UntilAsync("every member is up", async () =>
        {
            var shown = await Admin.RunAsync(["cluster", "show", "--json"]);
            return shown.Status == 0
                && JsonSerializer.Deserialize<MemberView[]>(shown.Output, ApiJson.Options) is { } seen
                && seen.Select(one => one.Address).Order().SequenceEqual(members.Select(one => one.Address).Order())
                && seen.All(one =>
                    one is { Status: "up", IsReachable: true } && (one.Role == "seed" || one.Threads > 0)
                );
        });
    }

    internal async Task<User> AddGroupAsync(params string[] options) =>
        Admin with
        {
            Token = await Admin.DoAsync(["groups", "add", $"g{++groups}", .. options]),
        };

    /// <summary>The arguments of a fit of the cohort. The options are split at spaces.</summary>
    internal string[] Fit(string folder, string options, bool isLocal = false) =>
        [
            "fit",
            Data,
            "--time",
            "time",
            "--event",
            "event",
            "--out",
            Scratch[folder],
            .. options.Split(' '),
            .. isLocal ? [] : (string[])["--server", Admin.Server!],
        ];

    /// <summary>Submits a job that would take hours.</summary>
    internal Task<string> SubmitHugeAsync(User user, int seed = 1000) =>
        user.DoAsync(Fit("huge", $"--classes 4-6 --knots 8 --restarts 3000 --seed {seed} --detach"));

    internal Task UntilAsync(string what, Func<Task<bool>> holds) =>
        Tools.UntilAsync(what, holds, () =>
            string.Join(
                '\n',
                Seeds
                    .Concat(Nodes)
                    .SelectMany(member =>
                        member
                            .Log.Split('\n')
                            .Where(line => !line.Contains("\"Debug\"", StringComparison.Ordinal))
                            .TakeLast(30)
                            .Prepend($"== {member.Address}")
                    )
            )
        );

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
        foreach (var member in Seeds.Concat(Nodes))
            member.Dispose();
        if (Environment.GetEnvironmentVariable("HICR_LOGS") is { Length: > 0 } folder)
            File.WriteAllText(Path.Combine(folder, $"{GetType().Name}.log"), Logs);
        Scratch.Dispose();
        GC.SuppressFinalize(this);
        return ValueTask.CompletedTask;
    }

    /// <summary>Makes the secrets and the members, and starts none of them.</summary>
    private protected abstract Task PrepareAsync();

    private protected void SignIn(string secrets, IEnumerable<string> servers) =>
        Admin = new User(
            string.Join(',', servers),
            File.ReadAllText(Path.Combine(secrets, "admin.token")),
            Path.Combine(secrets, "ca.crt")
        );

    private async Task SetUpAsync()
    {
        await PrepareAsync();
        Scratch.Write("cohort.csv", await Admin.DoAsync("simulate", "--design", "table1-b", "--rows", $"{Rows}"));
    }
}
