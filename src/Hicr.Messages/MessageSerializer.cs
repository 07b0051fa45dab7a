using Akka.Actor;
using Akka.Configuration;
using Akka.Serialization;
using Google.Protobuf;
using Hicr.Messages.Mapping;
using Hicr.Messages.Pool;

namespace Hicr.Messages;

/// <summary>Writes every <see cref="IMessage"/> as Protocol Buffers.</summary>
/// <remarks>Journals hold the identifier and the manifests, so those never change.</remarks>
internal sealed class MessageSerializer(ExtendedActorSystem system) : SerializerWithStringManifest(system)
{
    /// <summary>Registers this serializer with an actor system.</summary>
    public static Config Config =>
        ConfigurationFactory.ParseString(
            """
            akka.actor.serializers.hicr = "Hicr.Messages.MessageSerializer, Hicr.Messages"
            akka.actor.serialization-bindings { "Hicr.Messages.IMessage, Hicr.Messages" = hicr }
            """
        );

    public override int Identifier => 7101;

    public override string Manifest(object o) =>
        o is IPoolMessage pool ? PoolMessages.Manifest(pool) : MessageForms.Find(o).Manifest;

    public override byte[] ToBinary(object obj)
    {
        if (obj is IPoolMessage pool)
            return pool.ToByteArray();

        var bytes = MessageForms.Find(obj).Write(obj).ToByteArray();
        return obj is IJournalEvent ? JournalFormat.Wrap(bytes) : bytes;
    }

    /// <exception cref="InvalidDataException">The bytes are damaged, or come from a newer version.</exception>
    public override object FromBinary(byte[] bytes, string manifest)
    {
        try
        {
            var isEvent = manifest.StartsWith(MessageForms.EventPrefix, StringComparison.Ordinal);
            var body = isEvent ? JournalFormat.Unwrap(bytes) : bytes;
            if (MessageForms.FindByManifest(manifest) is { } form)
                return form.Read(body);

            return PoolMessages.Parse(body, manifest)
                ?? throw new InvalidDataException(
                    $"This version of hicr does not know records of the kind '{manifest}'."
                );
        }
        catch (InvalidProtocolBufferException error)
        {
            throw new InvalidDataException("It is damaged: a record cannot be decoded.", error);
        }
    }
}
