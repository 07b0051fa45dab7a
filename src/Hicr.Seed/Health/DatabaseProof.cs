using Akka.Actor;
using Hicr.Cluster;
using Hicr.Messages.Pool;
using Hicr.Seed.Storage;
using Microsoft.Extensions.Logging;

namespace Hicr.Seed.Health;

/// <summary>
/// Proves that most seeds share this one's database: it writes a fresh nonce there, and the others read it back from
/// theirs. A stored id would not do, because a restored copy has the same one as its original.
/// </summary>
internal sealed partial class DatabaseProof(MemberOptions member, NonceStore nonces, ILogger log)
{
    private static readonly TimeSpan AnswerTimeout = TimeSpan.FromSeconds(2);

    /// <summary>A pool's only seed has nobody to disagree with.</summary>
    private volatile Standing standing = member.Seeds.Count == 1 ? Standing.Proven : Standing.Unproven;

    public Standing Standing => standing;

    /// <summary>Why the seed must serve nothing, or null if it may. Anybody may read this.</summary>
    public string? Objection =>
        standing switch
        {
            Standing.Proven => null,
            Standing.Unproven => "This seed waits for most seeds to confirm that they share its database.",
            _ => "This seed does not share its database with the other seeds. Its log names them.",
        };

    /// <summary>Holds one round. Rounds must not overlap, since each replaces the last one's nonce.</summary>
    /// <param name="system">Null between two actor systems, when nobody can be asked.</param>
    public async Task RenewAsync(ActorSystem? system)
    {
        var nonce = await nonces.RenewAsync($"{member.Listen}");
        if (system is null)
            return;

        var ballot = new Ballot(member.Seeds.Count, member.Quorum);
        var others = member.Seeds.Where(seed => seed != member.Listen);
        await foreach (var answer in Task.WhenEach(others.Select(seed => AskAsync(system, seed))))
        {
            var (seed, theirs) = await answer;
            if (theirs is not null)
                ballot.Count($"{seed}", agrees: theirs == nonce);
            if (ballot.IsDecided)
                break;
        }

        Adopt(ballot);
    }

    /// <returns>The nonce is null if the seed does not answer.</returns>
    private async Task<(HostPort Seed, string? Nonce)> AskAsync(ActorSystem system, HostPort seed)
    {
        try
        {
            var witness = system.ActorSelection(new RootActorPath(member.AddressOf(seed)) / "user" / Witness.Name);
            var answer = await witness.Ask<NonceRead>(new NonceWanted { Seed = $"{member.Listen}" }, AnswerTimeout);
            return (seed, answer.Nonce);
        }
        catch (Exception error) when (error is AkkaException or InvalidOperationException)
        {
            return (seed, null);
        }
    }

    private void Adopt(Ballot ballot)
    {
        var earlier = standing;
        standing = ballot.Verdict(earlier);
        if (standing == Standing.Proven)
        {
            if (earlier != Standing.Proven)
                Shared(log);
        }
        else if (ballot.Dissenters.Count > 0)
        {
            var dissenters = string.Join(',', ballot.Dissenters.Order(StringComparer.Ordinal));
            if (LogThrottle.Shared.Admits($"another database than {dissenters}"))
                NotShared(log, dissenters);
        }
        else if (standing == Standing.Unproven && LogThrottle.Shared.Admits("no proof"))
            Waiting(log, member.Quorum, string.Join(',', member.Seeds));
    }

    [LoggerMessage(LogLevel.Information, "Most seeds share this seed's database")]
    private static partial void Shared(ILogger log);

    [LoggerMessage(
        LogLevel.Error,
        "This seed serves nothing, because {Seeds} cannot read what it has just written to its database. "
            + "Give every seed the same --database, and not an empty one or a copy"
    )]
    private static partial void NotShared(ILogger log, string seeds);

    [LoggerMessage(
        LogLevel.Warning,
        "This seed waits until {Quorum} of the seeds at {Seeds} share its database. "
            + "Check that they run, and have the same secrets and version"
    )]
    private static partial void Waiting(ILogger log, int quorum, string seeds);
}
