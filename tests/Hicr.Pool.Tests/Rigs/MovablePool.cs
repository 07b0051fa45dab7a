namespace Hicr.Pool.Tests.Rigs;

/// <summary>One seed and a node, which can be moved to another database.</summary>
internal sealed class MovablePool : Rig
{
    private readonly string seed = $"127.0.0.1:{Tools.FreePort()}";
    private readonly string node = $"127.0.0.1:{Tools.FreePort()}";
    private readonly string http = $"https://127.0.0.1:{Tools.FreePort()}";

    private protected override int Rows => 2000;

    private string Secrets => Scratch["secrets"];

    /// <summary>Kills whatever runs, and starts the pool on that database.</summary>
    public async Task StartOnAsync(string database)
    {
        Stop();
        Dictionary<string, string> variables = new() { ["HICR_SEEDS"] = seed, ["HICR_SECRETS"] = Secrets };
        Seeds.Clear();
        Seeds.Add(new Member(seed, ["seed", "--listen", seed, "--http", http, "--database", database], variables));
        Nodes.Clear();
        Nodes.Add(new Member(node, ["node", "--listen", node, "--threads", "1"], variables));
        await ReadyAsync();
    }

    public void Stop()
    {
        foreach (var member in Members)
            member.Kill();
    }

    private protected override async Task PrepareAsync()
    {
        await Admin.DoAsync("pool", "init", Secrets);
        SignIn(Secrets, [http]);
    }
}
