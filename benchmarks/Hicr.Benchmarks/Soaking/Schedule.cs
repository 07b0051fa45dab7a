namespace Hicr.Benchmarks.Soaking;

/// <summary>Draws the faults in rounds. A round has one fault, or two that overlap.</summary>
internal static class Schedule
{
    private const double ChanceOfOverlap = 0.6;
    private const double ShortestSeconds = 0.5;
    private const double LongestAbsenceSeconds = 4;

    /// <summary>A silent member is given up after some 12 s, so some freezes end before that and some after.</summary>
    private const double LongestFreezeSeconds = 16;

    public static List<Fault[]> Draw(int count, int seed)
    {
        var random = new Random(seed);
        var kinds = new Queue<FaultKind>(Deal(random).Take(count));
        List<Fault[]> rounds = [];
        while (kinds.TryDequeue(out var kind))
        {
            var first = Draw(kind, delay: TimeSpan.Zero, random);
            var mayOverlap = kinds.TryPeek(out var next) && CanOverlap(kind.Target, next.Target);
            if (mayOverlap && random.NextDouble() < ChanceOfOverlap)
                rounds.Add([first, Draw(kinds.Dequeue(), delay: first.Duration * random.NextDouble(), random)]);
            else
                rounds.Add([first]);
        }

        return rounds;
    }

    /// <summary>Deals from shuffled packs of all the kinds, so that each comes equally often.</summary>
    private static IEnumerable<FaultKind> Deal(Random random)
    {
        while (true)
        {
            FaultKind[] pack = [.. FaultKind.All];
            random.Shuffle(pack);
            foreach (var kind in pack)
                yield return kind;
        }
    }

    /// <summary>Each fault needs a victim of its own.</summary>
    private static bool CanOverlap(Target first, Target second)
    {
        if (first == Target.Everything || second == Target.Everything)
            return false;
        return first != second || first is Target.Node or Target.Seed;
    }

    private static Fault Draw(FaultKind kind, TimeSpan delay, Random random)
    {
        var longest = kind.Harm == Harm.Freeze ? LongestFreezeSeconds : LongestAbsenceSeconds;
        var seconds = double.Lerp(ShortestSeconds, longest, random.NextDouble());
        return new Fault(kind, random.Next(), delay, TimeSpan.FromSeconds(seconds));
    }
}
