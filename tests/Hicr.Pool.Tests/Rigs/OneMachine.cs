namespace Hicr.Pool.Tests.Rigs;

/// <summary>An insecure seed and node on free loopback ports. Neither is started.</summary>
internal sealed class OneMachine : IDisposable
{
    public OneMachine(string database)
    {
        Seed = new(
            Listen,
            ["seed", "--insecure", "--database", database, "--listen", Listen, "--http", Url],
            new Dictionary<string, string>()
        );
        Node = new("", ["node", "--insecure", "--seeds", Listen], new Dictionary<string, string>());
    }

    public string Listen { get; } = $"127.0.0.1:{Tools.FreePort()}";

    public string Url { get; } = $"http://127.0.0.1:{Tools.FreePort()}";

    public Member Seed { get; }

    public Member Node { get; }

    public Task StartSeedAsync()
    {
        Seed.Start();
        return Seed.Process!.UntilAsync(() => Seed.Log.Contains("listens on", StringComparison.Ordinal));
    }

    public void Dispose()
    {
        Node.Dispose();
        Seed.Dispose();
    }
}
