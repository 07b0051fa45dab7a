using Hicr.Actors.Tests.Schedules.Runtime;
using Hicr.Actors.Tests.Schedules.StandIns;
using Hicr.Seed.Storage;

namespace Hicr.Actors.Tests.Schedules;

/// <summary>Does random harm to a pool. Each storm has only some kinds, so that no kind hides another.</summary>
internal sealed class Storm(Pool pool)
{
    public const double Seconds = 60;

    /// <summary>The longest that any harm lasts.</summary>
    public const double AftermathSeconds = 40;

    private bool isFailingOver;

    private Timeline Time => pool.Time;

    public void Plan()
    {
        pool.Network.Reorders = Time.Chance(0.3);
        Action[] kinds =
        [
            TroubleNetwork,
            StallActors,
            TroubleCalls,
            TakeDatabaseAway,
            () => WithNode(Crash),
            () => WithNode(Leave),
            () => WithNode(CutOff),
            () => WithNode(Down),
            () => WithJob(LockRow),
            () => WithJob(CancelOrResubmit),
            () => WithJob(SometimesDelete),
            FailOver,
        ];
        foreach (var harm in kinds)
        {
            for (var times = Time.Pick(0, 0, 1, 2, 5); times > 0; times--)
                Time.After(Time.Between(0, Seconds), harm);
        }
    }

    private void WithNode(Action<StandInNode> harm)
    {
        if (pool.Nodes.Count > 0)
            harm(Time.Pick(pool.Nodes));
    }

    private void WithJob(Action<Job> harm)
    {
        var unfinished = pool.Database.Jobs.Values.Where(job => job.HasJournal).ToList();
        if (unfinished.Count > 0)
            harm(Time.Pick(unfinished));
    }

    private void TroubleNetwork()
    {
        pool.Network.FaultRate = Time.Pick(0.05, 0.2, 0.5);
        Time.After(Time.Between(1, 25), () => pool.Network.FaultRate = 0);
    }

    /// <summary>As when a process freezes, or an actor takes long over one message while the others go on.</summary>
    private void StallActors()
    {
        Time.Stall = () =>
        {
            if (!Time.Chance(0.02))
                return 0;
            var seconds = Time.Between(0, Time.Pick(0.1, 2, 15));
            pool.Faults.Add(Fault.ActorStalled);
            pool.Network.NoteTrouble(Time.Now + seconds);
            return seconds;
        };
        Time.After(Time.Between(1, 20), () => Time.Stall = null);
    }

    private void TroubleCalls()
    {
        pool.Database.FaultRate = Time.Pick(0.05, 0.2, 0.5);
        Time.After(Time.Between(1, 25), () => pool.Database.FaultRate = 0);
    }

    private void TakeDatabaseAway()
    {
        pool.Faults.Add(Fault.DatabaseOutage);
        pool.Database.AwayUntil = Time.Now + Time.Between(0, 15);
    }

    private void Crash(StandInNode node)
    {
        pool.Faults.Add(Fault.NodeCrashed);
        pool.Replace(node, saysFarewell: false);
    }

    private void Leave(StandInNode node)
    {
        pool.Faults.Add(Fault.NodeLeft);
        pool.Replace(node, saysFarewell: true);
    }

    private void CutOff(StandInNode node)
    {
        pool.Faults.Add(Fault.NodeCutOff);
        node.CutOffUntil = Time.Now + Time.Between(1, 25);
        pool.Network.NoteTrouble(node.CutOffUntil);
    }

    private void Down(StandInNode node)
    {
        pool.Faults.Add(Fault.NodeRejoined);
        pool.Rejoin(node, saysFarewell: Time.Chance(0.2), Time.Between(1, 25));
    }

    private void LockRow(Job job)
    {
        pool.Faults.Add(Fault.RowLocked);
        job.LockedUntil = Time.Now + Time.Between(1, AftermathSeconds);
    }

    private void CancelOrResubmit(Job job)
    {
        if (job.IsRunning)
            pool.Cancel(job);

        // At once, within a poll, or after the keeper has stopped the job.
        Time.After(Time.Between(0, Time.Pick(0.05, 2, 20)), () =>
        {
            if (job.State is JobState.Cancelled or JobState.Failed)
                pool.Resubmit(job);
        });
    }

    /// <summary>Seldom, because a deleted job can show no wrong outcome.</summary>
    private void SometimesDelete(Job job)
    {
        if (Time.Chance(0.1))
            pool.Delete(job);
    }

    private void FailOver()
    {
        if (isFailingOver)
            return;

        var old = pool.Keeper;
        var fault = Time.Pick(Fault.CoordinatorCrashed, Fault.CoordinatorHandedOver, Fault.CoordinatorsOverlapped);
        pool.Faults.Add(fault);
        if (fault == Fault.CoordinatorsOverlapped)
        {
            // Both have the database, and each has some of the nodes.
            var overlap = Time.Between(1, AftermathSeconds);
            pool.StartKeeper(findingSeconds: overlap);
            Time.After(overlap, () => pool.StopKeeper(old, isOrderly: Time.Chance(0.5)));
            return;
        }

        isFailingOver = true;
        pool.StopKeeper(old, isOrderly: fault == Fault.CoordinatorHandedOver);
        Time.After(Time.Between(0, Time.Pick(1, 20)), () =>
        {
            isFailingOver = false;
            pool.StartKeeper(findingSeconds: 2);
        });
    }
}
