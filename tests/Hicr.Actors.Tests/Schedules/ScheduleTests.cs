using System.Globalization;
using Hicr.Actors.Tests.Schedules.Runtime;

namespace Hicr.Actors.Tests.Schedules;

/// <summary>
/// Seeded schedules of faults. HICR_SCHEDULES says how many to run, and HICR_FIRST_SCHEDULE the seed to begin with.
/// </summary>
public sealed class ScheduleTests(ITestOutputHelper output)
{
    private const int UsualCount = 300;

    [Fact]
    public void Every_rule_holds_in_every_schedule()
    {
        var count = Setting("HICR_SCHEDULES", UsualCount);
        var system = new VirtualSystem();
        var faults = new FaultCounts();
        List<string> objections = [];
        List<string> endings = [];
        long steps = 0;
        long leasesAtLimit = 0;
        var seconds = 0.0;
        foreach (var seed in Enumerable.Range(Setting("HICR_FIRST_SCHEDULE", 1), count))
        {
            using var pool = new Pool(system, seed, faults);
            if (new Schedule(pool).Run() is { } objection)
                objections.Add($"Schedule {seed} breaks {objection}");
            endings.AddRange(pool.Database.Jobs.Values.Select(job => job.State));
            steps += pool.Time.Steps;
            seconds += pool.Time.Now;
            leasesAtLimit += pool.Referee.LeasesAtLimit;
        }

        output.WriteLine($"{count} schedules, {steps} steps, {seconds / 3600:F0} virtual hours");
        output.WriteLine($"Jobs: {string.Join(", ", endings.CountBy(state => state))}");
        output.WriteLine($"Leases that filled a group's limit: {leasesAtLimit}\n{faults}");
        Assert.True(objections.Count == 0, $"{objections.Count} failed:\n{string.Join('\n', objections.Take(20))}");

        // A fault that never happens would prove nothing.
        if (count >= UsualCount)
            Assert.DoesNotContain(Enum.GetValues<Fault>(), fault => faults[fault] == 0);
    }

    [Fact]
    public void A_schedule_depends_on_its_seed_alone()
    {
        int[] seeds = [.. Enumerable.Range(1, 10)];
        var shared = new VirtualSystem();
        var inTurn = seeds.Select(seed => Trace(shared, seed)).ToList();
        var eachAfresh = seeds.Select(seed => Trace(new VirtualSystem(), seed)).ToList();

        Assert.Equal(inTurn, eachAfresh);
        Assert.Distinct(inTurn);
    }

    private static (long Steps, double Fingerprint) Trace(VirtualSystem system, int seed)
    {
        using var pool = new Pool(system, seed, new FaultCounts());
        new Schedule(pool).Run();
        return (pool.Time.Steps, pool.Referee.Fingerprint);
    }

    private static int Setting(string variable, int otherwise) =>
        Environment.GetEnvironmentVariable(variable) is { Length: > 0 } text
            ? int.Parse(text, CultureInfo.InvariantCulture)
            : otherwise;
}
