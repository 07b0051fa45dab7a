using Akka.Actor;
using Hicr.Actors.Tests.Schedules.StandIns;
using Hicr.Messages;
using Hicr.Messages.Pool;
using Hicr.Seed;
using Hicr.Seed.Keeping;
using Hicr.Seed.Storage;

namespace Hicr.Actors.Tests.Schedules;

/// <summary>What a pool promises, whatever happens to it.</summary>
internal enum Rule
{
    NoActorThrows,
    AcknowledgedIsStored,
    StoredIsNotComputedAgain,
    EveryJobEnds,
    EndedJobStaysEnded,
    OutcomeIsSerial,
    FailureHasCause,
    ThreadLimitHolds,
    SharesHold,
    UsageIsNotOverCounted,
    UsageIsExactWithoutFaults,
}

/// <summary>Holds a pool to the rules. It sees messages, nodes and the database, and no actor's state.</summary>
internal sealed class Referee(Pool pool)
{
    /// <summary>So long after the network's last trouble, every node has told its coordinator what it holds.</summary>
    private const double SettlingSeconds = 3;

    private readonly Dictionary<ActorPath, double> keeperStarts = [];
    private readonly HashSet<(IActorRef Coordinator, string Job, string Key)> acknowledged = [];
    private readonly Dictionary<(IActorRef Coordinator, string Job), double> withdrawals = [];
    private readonly HashSet<string> endedProcesses = [];
    private readonly HashSet<(string Job, string Key, string Process)> custody = [];
    private readonly Dictionary<string, Usage> trueUsage = [];

    /// <summary>The first rule that was broken, and how.</summary>
    public string? Objection { get; private set; }

    /// <summary>Changes with the time and the item of every lease, so that two runs can be compared.</summary>
    public double Fingerprint { get; private set; }

    /// <summary>How many leases have filled a group's limit.</summary>
    public int LeasesAtLimit { get; private set; }

    public void Object(Rule rule, string how) => Objection ??= $"{rule} at {pool.Time.Now:F3} s: {how}";

    /// <summary>What the nodes' threads have in truth done for a group.</summary>
    public Usage TrueUsageOf(string group) => trueUsage.GetValueOrDefault(group) ?? new Usage(group, "", 0, 0);

    public void OnKeeperStarted(IActorRef keeper) => keeperStarts.Add(keeper.Path, pool.Time.Now);

    public void OnProcessEnded(string process) => endedProcesses.Add(process);

    public void OnRun(Job job, double seconds, bool isComputed)
    {
        var usage = TrueUsageOf(job.Group);
        trueUsage[job.Group] = usage with
        {
            Seconds = usage.Seconds + seconds,
            Items = usage.Items + (isComputed ? 1 : 0),
        };
    }

    public void OnDelivery(IActorRef receiver, Envelope envelope)
    {
        switch (envelope.Message)
        {
            case ResultsStored stored:
                OnAcknowledged(receiver, pool.Database.Jobs[stored.Job], stored.Keys);
                break;
            case WorkWithdrawn withdrawn:
                withdrawals[(receiver, withdrawn.Job)] = pool.Time.Now;
                break;
            case NodeReport report:
                foreach (var held in report.Held)
                    custody.Add((held.Job, held.Key, report.Process));
                break;
        }
    }

    public void OnLeased(IActorRef coordinator, string process, Job job, string key)
    {
        Fingerprint += pool.Time.Now * key.Sum(letter => letter);
        custody.Add((job.Name, key, process));

        var wasStoredEarlier = IsStoredBy(keeperStarts[coordinator.Path.Parent], job, key);
        if (wasStoredEarlier || acknowledged.Contains((coordinator, job.Name, key)))
            Object(Rule.StoredIsNotComputedAgain, $"{key} of {job.Name} is stored, and is leased again.");
    }

    /// <summary>
    /// A coordinator cannot answer for items that it has not heard of or has given up for lost, so the limit is checked
    /// while messages arrive, and on the items that it has sent itself and has not withdrawn.
    /// </summary>
    public void OnAccepted(Holding item)
    {
        var group = item.Job.Group;
        var limit = pool.Database.Groups.Find(rule => rule.Group == group)!.MaxThreads;
        if (limit == 0 || item.SentAt < pool.Network.TroubledUntil + SettlingSeconds)
            return;

        var count = pool
            .Nodes.SelectMany(node => node.Held)
            .Where(other => other.Job.Group == group && other.Coordinator.Equals(item.Coordinator))
            .Count(other => other.SentAt > withdrawals.GetValueOrDefault((item.Coordinator, other.Job.Name), -1));
        if (count == limit)
            LeasesAtLimit++;
        if (count > limit)
            Object(Rule.ThreadLimitHolds, $"Nodes hold {count} items of the group {group}, whose limit is {limit}.");
    }

    public void OnEnded(Job job, JobEnding ending)
    {
        if (ending is FinishedEnding finished && !IsSerial(job.Workload, finished))
            Object(Rule.OutcomeIsSerial, $"{job.Name} has other results than a serial run.");
        if (ending is FailedEnding failed && !HasCause(job, failed.Reason))
            Object(Rule.FailureHasCause, $"{job.Name} failed: {failed.Reason}");
    }

    private static bool IsSerial(Workload workload, FinishedEnding ending)
    {
        var stored = ending.ToResults();
        var results = stored.Results.ToDictionary(result => result.Key);
        var hasEveryResult = workload.StoredResults.All(serial => serial.Equals(results.GetValueOrDefault(serial.Key)));
        return hasEveryResult && workload.Outcome.Equals(stored.Outcome);
    }

    private static bool IsStoredBy(double time, Job job, string key) =>
        (job.StoredAt.TryGetValue(key, out var storedAt) && storedAt <= time)
        || job.Inherited.Any(result => result.Key == key);

    /// <summary>The item that is blamed must be at fault, or have been with three processes that are gone.</summary>
    private bool HasCause(Job job, string reason)
    {
        var key = job.Workload.Keys.FirstOrDefault(key => reason.EndsWith($" {key}.", StringComparison.Ordinal));
        if (key is null)
            return false;

        var deaths = endedProcesses.Count(process => custody.Contains((job.Name, key, process)));
        return deaths >= Keeper.Attempts || (job.Flaw == Flaw.ThrowsAlways && key == job.FlawedKey);
    }

    private void OnAcknowledged(IActorRef coordinator, Job job, IReadOnlyList<string> keys)
    {
        foreach (var key in keys)
        {
            acknowledged.Add((coordinator, job.Name, key));
            if (!IsStoredBy(pool.Time.Now, job, key))
                Object(Rule.AcknowledgedIsStored, $"{key} of {job.Name} is acknowledged, and is not in the journal.");
        }
    }
}
