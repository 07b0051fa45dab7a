namespace Hicr.Pool.Tests.Rigs;

/// <summary>An insecure seed and node on free loopback ports. Neither is started.</summary>
internal sealed class OneMachine : IDisposable
{
    public OneMachine(string database)
    {
        Seed = new Member(Listen, ["seed", "--insecure", "--database", database, "--listen", Listen, "--http", Url]);
        Node = new Member("", ["node", "--insecure", "--seeds", Listen]);
    }

    public string Listen { get; } = $"127.0.0.1:{Tools.FreePort()}";

    public string Url { get; } = $"http://127.0.0.1:{Tools.FreePort()}";

    public Member Seed { get; }

    public Member Node { get; }

    public Task StartSeedAsync()
    {
        Seed.Start();
        return Seed.Process!.UntilAsync(() => Seed.Process.Error.Contains("listens on", StringComparison.Ordinal));
    }

    public void Dispose()
    {
        Node.Kill();
        Seed.Kill();
    }
}
