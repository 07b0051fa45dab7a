using Hicr.Messages.Pool;

namespace Hicr.Seed.Coordination;

/// <summary>Describes a board to those who watch the pool.</summary>
internal static class BoardStatus
{
    /// <summary>Adds the nodes and groups to a status that has its jobs, and says of each job that stands still why.</summary>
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
                Items = account.Items,
            })
        );
        status.Groups.Add(
            board.Groups.Select(group => new GroupStatus
            {
                Name = group.Rule.Group,
                Waiting = group.Waiting,
                Leased = group.Leased,
                Items = group.Items,
                Retries = group.Retries,
                Seconds = group.Seconds,
            })
        );
        foreach (var job in status.Jobs)
        {
            var queue = board.Find(job.Job);
            job.Leased = queue?.Leased ?? 0;
            if (job.WaitsFor == "")
                job.WaitsFor = Obstacle(queue, status.Nodes.Count);
        }

        return status;
    }

    private static string Obstacle(JobQueue? job, int nodes) =>
        job switch
        {
            _ when nodes == 0 => "the pool has no nodes",
            null or { Leased: > 0 } or { Waiting: 0 } => "",
            { Group.IsAtLimit: true } => $"its group is at its limit of {job.Group.Rule.MaxThreads} threads",
            _ => "every thread is busy, and other jobs have their turn",
        };
}
