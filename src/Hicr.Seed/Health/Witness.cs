using Akka.Actor;
using Hicr.Messages.Pool;
using Hicr.Seed.Storage;

namespace Hicr.Seed.Health;

/// <summary>Tells any other seed, in the cluster or not, which nonce of theirs this seed's database holds.</summary>
internal sealed class Witness(NonceStore nonces) : UntypedActor
{
    public const string Name = "witness";

    protected override void OnReceive(object message)
    {
        if (message is NonceWanted wanted)
            Answer(wanted, Sender);
    }

    /// <summary>If the database fails there is no answer, which counts neither way.</summary>
    private void Answer(NonceWanted wanted, IActorRef seed) =>
        Task.Run(async () =>
        {
            var nonce = await nonces.ReadAsync(wanted.Seed);
            seed.Tell(new NonceRead { Nonce = nonce }, ActorRefs.NoSender);
        });
}
