using Hicr.Engine.Analyses.Sweep;

namespace Hicr.Engine;

/// <summary>What to fit. The defaults are those of <c>hicr fit</c>.</summary>
public sealed class FitOptions
{
    private static readonly FitSettings Standard = FitSettings.Standard;

    private readonly int? restarts;

    /// <summary>The models to compare, by the names that <c>--model</c> takes.</summary>
    public IReadOnlyList<string> Models { get; init; } = Standard.Models;

    /// <summary>The numbers of classes to try (L). If it is not set, more are tried while they gain.</summary>
    public IReadOnlyList<int> Classes { get; init; } = Standard.Classes;

    /// <summary>How flexible the base hazards may be (K); 0 is constant. If it is not set, it widens too.</summary>
    public IReadOnlyList<int> Knots { get; init; } = Standard.Knots;

    /// <summary>
    /// The shape terms that classes must beat: <c>auto</c>, <c>none</c>, or a list such as
    /// <c>curve(age),fade(nodes),pair(age,sex)</c>.
    /// </summary>
    public string Shapes { get; init; } = Standard.Shapes;

    /// <summary>
    /// Random starts in each cell of the grid. If it is not set, cells that are far behind get fewer.
    /// </summary>
    public int Restarts
    {
        get => restarts ?? Standard.Restarts;
        init => restarts = value;
    }

    /// <summary>The same cohort, options and seed give the same result.</summary>
    public long Seed { get; init; } = Standard.Seed;

    /// <summary>How many threads to use. It never changes the result.</summary>
    public int Threads { get; init; } = Environment.ProcessorCount;

    internal FitSettings ToSettings()
    {
        if (Threads < 1)
            throw new InputException("Threads must be at least 1.");

        return new FitSettings
        {
            Models = [.. Models],
            Classes = [.. Classes.Order()],
            Knots = [.. Knots.Order()],
            Restarts = Restarts,
            Races = restarts is null,
            Seed = Seed,
            Shapes = Shapes,
            WidensClasses = ReferenceEquals(Classes, Standard.Classes),
            WidensKnots = ReferenceEquals(Knots, Standard.Knots),
        };
    }
}
