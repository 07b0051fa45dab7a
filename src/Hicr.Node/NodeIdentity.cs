namespace Hicr.Node;

/// <summary>
/// What a node tells a pool about itself, and what it does if the pool turns it away. It lasts as long as the process.
/// </summary>
internal sealed record NodeIdentity(string Machine, string Version, Action<string> OnRefused)
{
    /// <summary>By this the coordinator tells a node that has joined afresh from one that has died.</summary>
    public string Process { get; init; } = Guid.NewGuid().ToString("N");

    /// <summary>Gives the members to which the node cannot connect.</summary>
    public Func<IReadOnlyList<string>> Unreached { get; init; } = () => [];

    public NodeActivity Activity { get; init; } = new(TimeProvider.System);
}
