using Akka.Actor;
using Microsoft.Extensions.Logging;

namespace Hicr.Seed.Keeping;

/// <summary>The answer to a poll: a list, or else an error.</summary>
internal sealed record Polled(Poller Poller, SharesSet? Shares, Exception? Error) : INoSerializationVerificationNeeded;

/// <summary>
/// Reads the list of running jobs for the keeper. Polls never overlap, so no list is older than the one before it.
/// </summary>
internal sealed class Poller(IKeeperStore store, IActorRef keeper, ILogger log)
{
    /// <summary>After so many ticks without a list, the pool is said to be in trouble.</summary>
    public const int TroubleTicks = 10;

    private bool isPolling;
    private bool mustPollAgain;
    private bool isDatabaseAway;
    private int ticksWithoutList;

    /// <summary>Why no new job can start, or nothing. Anybody may read this, so it quotes no error.</summary>
    public string Trouble =>
        ticksWithoutList < TroubleTicks ? "" : "The coordinator cannot read the list of jobs from the database.";

    public void Tick()
    {
        ticksWithoutList++;
        if (ticksWithoutList == TroubleTicks)
            OnFailure("It does not answer.");
        if (!isPolling)
            Poll();
    }

    /// <summary>Polls now, or as soon as the poll that is under way has ended.</summary>
    public void Poll()
    {
        mustPollAgain = isPolling;
        if (isPolling)
            return;

        isPolling = true;
        store
            .ListAsync()
            .PipeTo(
                keeper,
                success: shares => new Polled(this, shares, Error: null),
                failure: error => new Polled(this, Shares: null, error)
            );
    }

    /// <returns>The list, or null if there is none to follow.</returns>
    public SharesSet? Receive(Polled polled)
    {
        // A keeper that has restarted may still get an answer that was meant for its former self.
        if (polled.Poller != this)
            return null;

        isPolling = false;
        if (polled.Error is { } error)
        {
            OnFailure(error.GetBaseException().Message);
            return null;
        }

        if (isDatabaseAway)
            log.DatabaseBack();
        isDatabaseAway = false;
        ticksWithoutList = 0;
        if (mustPollAgain)
            Poll();
        return polled.Shares;
    }

    private void OnFailure(string reason)
    {
        if (!isDatabaseAway)
            log.DatabaseAway(reason);
        isDatabaseAway = true;
    }
}
