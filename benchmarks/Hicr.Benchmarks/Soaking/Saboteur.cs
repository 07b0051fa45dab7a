using Hicr.Pool.Tests.Rigs;

namespace Hicr.Benchmarks.Soaking;

/// <summary>Does a round's faults to the pool, and then restarts or wakes what they hit, as an admin would.</summary>
internal sealed class Saboteur(SoakPool pool, Diary diary)
{
    /// <summary>Whether no seed can be expected to answer at some time in the round.</summary>
    public static bool SilencesThePool(Fault[] round)
    {
        var targets = round.Select(fault => fault.Kind.Target).ToList();
        var losesQuorum = targets.Count(target => target is Target.Seed or Target.Coordinator) > 1;
        return losesQuorum || targets.Contains(Target.Database) || targets.Contains(Target.Everything);
    }

    public async Task StrikeAsync(Fault[] round, Member coordinator)
    {
        List<Member> taken = [];
        List<Task> strikes = [];
        foreach (var fault in round)
        {
            var victims = Victims(fault, coordinator, taken);
            taken.AddRange(victims);
            strikes.Add(StrikeAsync(fault, victims));
        }

        await Task.WhenAll(strikes);
    }

    private static async Task HarmAsync(Member victim, Harm harm)
    {
        switch (harm)
        {
            case Harm.Kill:
                victim.Kill();
                break;
            case Harm.Freeze:
                victim.Process!.Signal("STOP");
                break;
            case Harm.Terminate:
                victim.Process!.Signal("TERM");
                var status = await victim.EndAsync();
                if (status != 0)
                    throw new SoakFailedException($"On SIGTERM, {victim.Address} exited with status {status}.");
                break;
        }
    }

    private static void Revive(Member victim, Harm harm)
    {
        if (harm == Harm.Freeze)
            victim.Process!.Signal("CONT");
        else
            victim.Start();
    }

    private Member[] Victims(Fault fault, Member coordinator, List<Member> taken)
    {
        return fault.Kind.Target switch
        {
            Target.Node => [OneOf(pool.Nodes)],
            Target.Seed => [OneOf(pool.Seeds.Except([coordinator]))],
            Target.Coordinator => [coordinator],
            Target.Database => [],
            _ => [.. pool.Members],
        };

        Member OneOf(IEnumerable<Member> members)
        {
            var free = members.Except(taken).ToList();
            return free[fault.Choice % free.Count];
        }
    }

    private async Task StrikeAsync(Fault fault, Member[] victims)
    {
        var hitsDatabase = fault.Kind.Target is Target.Database or Target.Everything;
        await Task.Delay(fault.Delay, diary.Failed);
        var address = victims is [var only] ? $" ({only.Address})" : "";
        diary.Note($"{fault.Kind}{address}, for {fault.Duration.TotalSeconds:0.0} s");
        foreach (var victim in victims)
            await HarmAsync(victim, fault.Kind.Harm);
        if (hitsDatabase)
            await pool.Postgres.CrashAsync();

        await Task.Delay(fault.Duration, diary.Failed);
        foreach (var victim in victims)
            Revive(victim, fault.Kind.Harm);
        if (hitsDatabase)
            await pool.Postgres.StartAsync();
    }
}
