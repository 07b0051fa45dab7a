using System.Net;
using Hicr.Pool.Tests.Rigs;
using Hicr.Seed.Api;
using Hicr.Seed.Health;
using Hicr.Seed.Storage;

namespace Hicr.Pool.Tests.Health;

/// <summary>Three real seeds, of which one has another database.</summary>
public sealed class SharedDatabaseTests : IAsyncDisposable
{
    private const string Refused = "cannot read what it has just written";

    private readonly string[] addresses = [.. Enumerable.Range(0, 3).Select(_ => $"127.0.0.1:{Tools.FreePort()}")];
    private readonly string[] urls = [.. Enumerable.Range(0, 3).Select(_ => $"http://127.0.0.1:{Tools.FreePort()}")];
    private readonly Dictionary<int, Member> seeds = [];
    private readonly HttpClient http = new(new SocketsHttpHandler { UseProxy = false });
    private PostgresServer? server;

    public async ValueTask DisposeAsync()
    {
        foreach (var seed in seeds.Values)
            seed.Kill();
        http.Dispose();
        if (server is not null)
            await server.DisposeAsync();
    }

    [Theory]
    [InlineData(3, "yes", "Unproven", "Proven")]
    [InlineData(3, "no yes", "Refuted", "Proven")]
    [InlineData(3, "no no", "Proven", "Refuted")]
    [InlineData(3, "no", "Proven", "Disputed")]
    [InlineData(3, "", "Proven", "Proven")]
    [InlineData(3, "", "Unproven", "Unproven")]
    [InlineData(3, "", "Refuted", "Refuted")]
    [InlineData(2, "no", "Proven", "Refuted")]
    [InlineData(5, "yes no no", "Proven", "Disputed")]
    [InlineData(1, "", "Unproven", "Proven")]
    public void Most_seeds_decide_and_silence_changes_nothing(int count, string answers, string earlier, string later)
    {
        var ballot = new Ballot(count, quorum: (count / 2) + 1);
        foreach (var answer in answers.Split(' ', StringSplitOptions.RemoveEmptyEntries))
            ballot.Count("seed", agrees: answer == "yes");
        Assert.Equal(later, $"{ballot.Verdict(Enum.Parse<Standing>(earlier))}");
    }

    [Fact]
    public async Task A_seed_on_a_stale_original_or_an_empty_database_serves_nothing_and_says_why()
    {
        server = new PostgresServer();
        await server.CreateAsync("tester", "secret", []);
        await server.AddDatabaseAsync("tester", "secret", "original");
        var token = await AddGroupAsync("original");
        await server.AddDatabaseAsync("tester", "secret", "restored TEMPLATE original");
        await server.AddDatabaseAsync("tester", "secret", "empty");

        Start(0, "restored");
        Start(1, "restored");
        Start(2, "original");
        await UntilReadyAsync(0);
        await new User(urls[0]).DoAsync("groups", "revoke", "team", Tokens.IdOf(token));
        await AssertServesNothingAsync(2, token);
        Assert.False(seeds[2].HasLogged("has joined the pool"));
        var members = await new User(urls[0]).ReadAsync<MemberView[]>("cluster", "show");
        Assert.Equal(addresses[..2].Order(), members.Select(member => member.Address).Order());

        // A seed that was proven does not stay so, once the others have moved.
        await UntilReadyAsync(1);
        Start(0, "empty");
        Start(2, "empty");
        await AssertServesNothingAsync(1, token);
        await UntilReadyAsync(2);
    }

    private string Location(string database) => $"postgres://tester:secret@127.0.0.1:{server!.Port}/{database}";

    private async Task<string> AddGroupAsync(string name)
    {
        using var database = PoolDatabase.At(Location(name));
        await database.PrepareAsync();
        return await new GroupStore(database).AddAsync(new Group("team"));
    }

    private void Start(int seed, string database)
    {
        seeds.GetValueOrDefault(seed)?.Kill();
        string[] place = ["--listen", addresses[seed], "--http", urls[seed], "--seeds", string.Join(',', addresses)];
        seeds[seed] = new Member(addresses[seed], ["seed", "--insecure", "--database", Location(database), .. place]);
        seeds[seed].Start();
    }

    private async Task UntilReadyAsync(int seed)
    {
        await seeds[seed].Process!.UntilAsync(() => seeds[seed].HasLogged("listens on"));
        await Tools.UntilAsync("the seed is ready", IsReadyAsync, () => seeds[seed].Log);

        async Task<bool> IsReadyAsync() => (await http.GetAsync($"{urls[seed]}/readyz")).IsSuccessStatusCode;
    }

    private async Task AssertServesNothingAsync(int seed, string token)
    {
        var member = seeds[seed];
        var logStart = member.Log.Length;
        await member.Process!.UntilAsync(() => member.Log[logStart..].Contains(Refused, StringComparison.Ordinal));
        foreach (var route in new[] { "readyz", "api/v1/jobs", "metrics" })
        {
            using var request = new HttpRequestMessage(HttpMethod.Get, $"{urls[seed]}/{route}");
            request.Headers.Authorization = new("Bearer", token);
            using var response = await http.SendAsync(request);
            Assert.Equal(HttpStatusCode.ServiceUnavailable, response.StatusCode);
            Assert.Contains("does not share its database", await response.Content.ReadAsStringAsync());
        }
    }
}
