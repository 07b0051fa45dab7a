using Hicr.Messages.Pool;

namespace Hicr.Seed.Coordination;

/// <summary>Describes a board to those who watch the pool.</summary>
internal static class BoardStatus
{
    /// <summary>Adds the nodes and groups to a status that has its jobs, and says why any job stands still.</summary>
    public static PoolStatus Describe<TNode>(
        this LeaseBoard<TNode> board,
        PoolStatus status,
        Func<TNode, string> addressOf
    )
        where TNode : notnull
    {
        status.Nodes.Add(
            board.Accounts.Select(account => new NodeStatus
            {
                Address = addressOf(account.Node),
                Machine = account.Machine,
                Threads = account.Order.Threads,
                Leased = account.Leases.Count,
                Items = account.ItemsDone,
                Unreached = { account.Unreached },
                Rejoins = board.RejoinsOf(account),
            })
        );
        status.Groups.Add(
            board.Groups.Select(group => new GroupStatus
            {
                Name = group.Rule.Group,
                Waiting = group.Waiting,
                Leased = group.Leased,
                Items = group.ItemsDone,
                Retries = group.Retries,
                Seconds = group.Seconds,
            })
        );
        foreach (var job in status.Jobs)
        {
            var queue = board.Find(job.Job);
            job.Leased = queue?.Leased ?? 0;
            if (job.WaitsFor == "" && job.Leased == 0 && board.AwaitsVerdict(job.Job))
                job.WaitsFor = "nodes were lost with one of its items, and it fails unless one of them comes back";
            if (job.WaitsFor == "")
                job.WaitsFor = Obstacle(queue, status.Nodes.Count);
        }

        return status;
    }

    /// <summary>Why a job stands still, or nothing if it does not.</summary>
    private static string Obstacle(JobQueue? job, int nodeCount)
    {
        if (nodeCount == 0)
            return "the pool has no nodes";
        if (job is null || job.Leased > 0 || job.Waiting == 0)
            return "";
        if (job.Group.IsAtLimit)
            return $"its group is at its limit of {job.Group.Rule.MaxThreads} threads";
        return "every thread is busy, and other jobs have their turn";
    }
}
