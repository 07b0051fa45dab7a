namespace Hicr.Benchmarks.Soaking;

internal enum Target
{
    Node,

    /// <summary>A seed that does not hold the coordinator.</summary>
    Seed,

    /// <summary>The seed that does.</summary>
    Coordinator,
    Database,

    /// <summary>Every member and the database.</summary>
    Everything,
}

internal enum Harm
{
    Kill,
    Terminate,
    Freeze,
}

/// <summary>What is done to whom.</summary>
internal sealed record FaultKind(Target Target, Harm Harm)
{
    public static IReadOnlyList<FaultKind> All { get; } =
    [
        .. new[] { Target.Node, Target.Seed, Target.Coordinator }.SelectMany(target =>
            Enum.GetValues<Harm>().Select(harm => new FaultKind(target, harm))
        ),
        new(Target.Database, Harm.Kill),
        new(Target.Everything, Harm.Kill),
    ];

    private string Victim =>
        Target switch
        {
            Target.Node => "a node",
            Target.Seed => "another seed",
            Target.Coordinator => "the coordinator's seed",
            Target.Database => "the database",
            _ => "everything",
        };

    public override string ToString() =>
        Harm switch
        {
            Harm.Kill when Target == Target.Database => $"crash of {Victim}",
            Harm.Kill => $"kill -9 of {Victim}",
            Harm.Terminate => $"SIGTERM to {Victim}",
            _ => $"freeze of {Victim}",
        };
}

/// <param name="Kind">What is done to whom.</param>
/// <param name="Choice">Picks the victim, where several would do.</param>
/// <param name="Delay">From the start of its round.</param>
/// <param name="Duration">Until the victim is started again or woken.</param>
internal sealed record Fault(FaultKind Kind, int Choice, TimeSpan Delay, TimeSpan Duration);
