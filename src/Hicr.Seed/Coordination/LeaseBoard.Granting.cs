using Hicr.Messages;

namespace Hicr.Seed.Coordination;

/// <summary>The half of the board that decides which node gets which item next.</summary>
internal sealed partial class LeaseBoard<TNode>
{
    /// <summary>A job that has stood still for so many ticks may use a node's extra thread.</summary>
    public const int ExpressTicks = 2;

    /// <summary>The nodes with room for more, so that a result costs no walk over all of them.</summary>
    private readonly HashSet<Account<TNode>> hungry = [];
    private int threads;

    /// <summary>Leases what can be leased now: first suspects, then to idle threads anywhere, then spares.</summary>
    public List<(TNode Node, ItemLeased Lease)> Grant()
    {
        List<(TNode, ItemLeased)> grants = [];
        var draining = GrantSuspects(grants);
        if (Next() is null)
            return grants;

        var takers = hungry.Where(account => account != draining && !account.IsQuiet).ToList();
        foreach (var account in takers)
        {
            while (account.Spares < 0 && Next() is { } job)
                Give(account, job, job.Take(), grants);
        }

        // A spare goes out only if every other node could be stocked as deeply, or a stage would end with one node working alone.
        var waiting = groups.Claimants.Sum(group => group.Waiting);
        foreach (var account in takers)
        {
            var elsewhere = threads - account.Order.Threads;
            while (
                account.HasRoom
                && waiting > elsewhere * (1 + (account.Spares / account.Order.Threads))
                && Next() is { } job
            )
            {
                Give(account, job, job.Take(), grants);
                waiting--;
            }
        }

        // An item may run for minutes, and stopping one would lose them. So a starved job whose turn it is shares a core instead.
        var hosts = nodes.Values.Where(account =>
            account is { Express: null, Alone: null, IsQuiet: false } && account != draining
        );
        if (Next() is { Starved: >= ExpressTicks } starved && hosts.MaxBy(account => account.Order.Threads) is { } host)
            Give(host, starved, starved.Take() with { IsExpress = true }, grants);
        return grants;
    }

    private JobQueue? Next() => groups.Next()?.Jobs.Next();

    /// <returns>The node that is to get nothing new, because an item waits to run alone on it.</returns>
    private Account<TNode>? GrantSuspects(List<(TNode, ItemLeased)> grants)
    {
        Account<TNode>? draining = null;
        foreach (var item in suspects.Waiting.ToList())
        {
            if (Find(item.Job) is not { } job || job.Take(item.Key) is not { } lease)
            {
                suspects.Clear(item);
                continue;
            }

            if (job.Group.IsAtLimit)
                continue;
            var (candidates, isAlone) = (
                suspects.Candidates(item, [.. nodes.Values.Where(account => !account.IsQuiet)]),
                suspects.MustRunAlone(item)
            );
            if (
                candidates
                    .Where(account => isAlone ? account.Leases.Count == 0 : account.HasRoom)
                    .MinBy(account => account.Spares) is
                { } free
            )
                Give(free, job, lease, grants, isAlone);
            else if (isAlone)
                draining ??= candidates.MinBy(account => account.Order.Threads);
        }

        return draining;
    }

    private void Give(
        Account<TNode> account,
        JobQueue job,
        ItemLeased item,
        List<(TNode, ItemLeased)> grants,
        bool isAlone = false
    )
    {
        job.Charge(job.Deposit);
        job.Starved = item.IsExpress ? job.Starved : 0;
        Add(
            account,
            new ItemId(item.Job, item.Item.Key),
            new Lease(++Mark, job.Deposit) { IsExpress = item.IsExpress, IsAlone = isAlone }
        );
        grants.Add((account.Node, item));
    }

    private void NoteRoom(Account<TNode> account)
    {
        if (account.HasRoom)
            hungry.Add(account);
        else
            hungry.Remove(account);
    }
}
