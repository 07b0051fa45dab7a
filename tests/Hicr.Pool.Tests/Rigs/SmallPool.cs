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
        var (seed, node, http) = (
            $"127.0.0.1:{Tools.FreePort()}",
            $"127.0.0.1:{Tools.FreePort()}",
            $"https://127.0.0.1:{Tools.FreePort()}"
        );
        Dictionary<string, string> variables = new() { ["HICR_SEEDS"] = seed, ["HICR_SECRETS"] = Secrets };
        Seeds.Add(
            new Member(
                seed,
                ["seed", "--listen", seed, "--http", http, "--database", Scratch["pool.db"], "--max-upload", "1"],
                variables
            )
        );
        Nodes.Add(new Member(node, ["node", "--listen", node, "--threads", "1"], variables));
        SignIn(Secrets, [http]);
    }
}

[CollectionDefinition(nameof(SmallPool))]
public sealed class SmallPoolUsers : ICollectionFixture<SmallPool>;
