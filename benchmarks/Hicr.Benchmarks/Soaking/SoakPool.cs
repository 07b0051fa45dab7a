using System.Net.Http.Headers;
using System.Net.Http.Json;
using Hicr.Cli.Client;
using Hicr.Pool.Tests.Rigs;
using Hicr.Seed.Api;
using Hicr.Testing;

namespace Hicr.Benchmarks.Soaking;

/// <summary>Three TLS seeds on a PostgreSQL of their own, and two one-thread nodes, all on loopback.</summary>
/// <remarks>Disposal ends every process, and leaves their logs in the folder.</remarks>
internal sealed class SoakPool(string folder, Diary diary) : IAsyncDisposable
{
    private const int SeedCount = 3;
    private const int NodeCount = 2;
    private const string Owner = "hicr";
    private const string Password = "soak";
    private static readonly TimeSpan LongestAnswer = TimeSpan.FromSeconds(3);

    private readonly string[] seedUrls = Addresses(SeedCount, "https");
    private readonly string[] nodeUrls = Addresses(NodeCount, "http");
    private HttpClient? http;

    public PostgresServer Postgres { get; } = new();

    public List<Member> Seeds { get; } = [];

    public List<Member> Nodes { get; } = [];

    public IEnumerable<Member> Members => Seeds.Concat(Nodes);

    /// <summary>The addresses of the seeds' APIs.</summary>
    public IReadOnlyList<string> Servers => seedUrls;

    public string DatabaseUrl => $"postgres://{Owner}:{Password}@127.0.0.1:{Postgres.Port}/hicr";

    public string AdminToken => File.ReadAllText(this["secrets/admin.token"]).Trim();

    /// <summary>The path of a file in the soak's folder.</summary>
    public string this[string name] => Path.Combine(folder, name);

    public async Task StartAsync()
    {
        await DoAsync(token: "", "pool", "init", this["secrets"]);
        await Postgres.CreateAsync(Owner, Password, []);
        await Postgres.AddDatabaseAsync(Owner, Password, "hicr");
        http = new HttpClient(new PoolAddress(seedUrls[0], AdminToken, this["secrets/ca.crt"]).CreateHandler())
        {
            Timeout = LongestAnswer,
            DefaultRequestHeaders = { Authorization = new AuthenticationHeaderValue("Bearer", AdminToken) },
        };

        AddMembers();
        foreach (var member in Members)
            member.Start();
        await UntilWholeAsync();
    }

    /// <summary>Runs the program as a user of this pool would.</summary>
    public async Task<Ending> RunAsync(string token, params string[] arguments)
    {
        Dictionary<string, string> variables = new()
        {
            ["HICR_SERVER"] = string.Join(',', seedUrls),
            ["HICR_TOKEN"] = token,
            ["HICR_CA"] = this["secrets/ca.crt"],
        };
        using var process = new HicrProcess(arguments, variables);
        return await process.EndAsync().WaitAsync(diary.Failed);
    }

    /// <summary>Runs a command that must succeed, and gives its output.</summary>
    public async Task<string> DoAsync(string token, params string[] arguments)
    {
        var ending = await RunAsync(token, arguments);
        if (ending.Status != 0)
            throw new SoakFailedException($"hicr {string.Join(' ', arguments)} failed: {ending.Error}");
        return ending.Output.TrimEnd();
    }

    /// <summary>Waits until every member is ready, and every seed sees all of them and one coordinator.</summary>
    public Task UntilWholeAsync() => diary.UntilAsync("the pool is whole and ready", IsWholeAsync);

    /// <summary>Waits until every node holds an item, and gives the seed that holds the coordinator.</summary>
    public async Task<Member> UntilBusyAsync()
    {
        MemberView[] views = [];
        await diary.UntilAsync("every node has work", async () =>
        {
            views = await ClusterAsync(seedUrls[0]);
            return IsWhole(views) && views.Count(view => view.Leased > 0) == NodeCount;
        });
        return Seeds.Single(seed => seed.Address == views.Single(view => view.IsCoordinator).Address);
    }

    public async ValueTask DisposeAsync()
    {
        http?.Dispose();
        foreach (var member in Members)
        {
            member.Kill();
            await File.WriteAllTextAsync(this[$"{member.Role}-{member.Address.Split(':')[1]}.log"], member.Log);
        }

        if (File.Exists(Postgres.Home["log"]))
            File.Copy(Postgres.Home["log"], this["postgres.log"]);
        await Postgres.DisposeAsync();
    }

    private static string FreeAddress() => $"127.0.0.1:{Tools.FreePort()}";

    private static string[] Addresses(int count, string scheme) =>
        [.. Enumerable.Range(0, count).Select(_ => $"{scheme}://{FreeAddress()}")];

    private static bool IsSilence(Exception error) => error is HttpRequestException or TaskCanceledException;

    private static bool IsWhole(MemberView[] views)
    {
        // A node's threads are known only once it has reported to the coordinator.
        return views.Length == SeedCount + NodeCount
            && views.All(view => view is { Status: "up", IsReachable: true })
            && views.Count(view => view.IsCoordinator) == 1
            && views.Count(view => view.Threads > 0) == NodeCount;
    }

    private void AddMembers()
    {
        string[] seeds = [.. seedUrls.Select(_ => FreeAddress())];
        Dictionary<string, string> variables = new()
        {
            ["HICR_SEEDS"] = string.Join(',', seeds),
            ["HICR_SECRETS"] = this["secrets"],
        };
        foreach (var (seed, url) in seeds.Zip(seedUrls))
            Seeds.Add(
                new Member(seed, ["seed", "--listen", seed, "--http", url, "--database", DatabaseUrl], variables)
            );
        foreach (var url in nodeUrls)
        {
            var node = FreeAddress();
            Nodes.Add(new Member(node, ["node", "--listen", node, "--health", url, "--threads", "1"], variables));
        }
    }

    private async Task<bool> IsWholeAsync()
    {
        if (Members.FirstOrDefault(member => member.Process!.HasExited) is { } gone)
            throw new SoakFailedException($"The {gone.Role} {gone.Address} has exited by itself.");

        var readiness = await Task.WhenAll(seedUrls.Concat(nodeUrls).Select(IsReadyAsync));
        if (readiness.Contains(false))
            return false;
        var views = await Task.WhenAll(seedUrls.Select(ClusterAsync));
        return views.All(IsWhole);
    }

    private async Task<bool> IsReadyAsync(string url)
    {
        try
        {
            using var answer = await http!.GetAsync($"{url}/readyz");
            return answer.IsSuccessStatusCode;
        }
        catch (Exception error) when (IsSilence(error))
        {
            return false;
        }
    }

    /// <summary>The members as one seed sees them; none if it does not answer.</summary>
    private async Task<MemberView[]> ClusterAsync(string url)
    {
        try
        {
            return await http!.GetFromJsonAsync<MemberView[]>($"{url}{ApiJson.Root}/cluster", ApiJson.Options) ?? [];
        }
        catch (Exception error) when (IsSilence(error))
        {
            return [];
        }
    }
}
