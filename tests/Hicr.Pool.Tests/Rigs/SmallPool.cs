namespace Hicr.Pool.Tests.Rigs;

/// <summary>One seed on SQLite, and a node.</summary>
public sealed class SmallPool : Rig
{
    internal string Secrets => Scratch["secrets"];

    /// <summary>Enough for a cohort of several chunks.</summary>
    private protected override int Rows => 8000;

    private protected override async Task PrepareAsync()
    {
        await Admin.DoAsync("pool", "init", Secrets);
        var seed = $"127.0.0.1:{Tools.FreePort()}";
        var node = $"127.0.0.1:{Tools.FreePort()}";
        var http = $"https://127.0.0.1:{Tools.FreePort()}";
        Dictionary<string, string> variables = new() { ["HICR_SEEDS"] = seed, ["HICR_SECRETS"] = Secrets };
        string[] storage = ["--database", Scratch["pool.db"], "--max-upload", "1"];
        Seeds.Add(new Member(seed, ["seed", "--listen", seed, "--http", http, .. storage], variables));
        Nodes.Add(new Member(node, ["node", "--listen", node, "--threads", "1"], variables));
        SignIn(Secrets, [http]);
    }
}

/// <summary>The tests that take turns on one <see cref="SmallPool"/>.</summary>
[CollectionDefinition(nameof(SmallPool))]
public sealed class SmallPoolUsers : ICollectionFixture<SmallPool>;
