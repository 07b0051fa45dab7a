using Akka.Actor;
using Akka.Configuration;
using Akka.Serialization;
using Google.Protobuf;
using Hicr.Messages.Mapping;
using Hicr.Messages.Pool;

namespace Hicr.Messages;

/// <summary>Writes every <see cref="IMessage"/> as Protocol Buffers. Journals hold the identifier and manifests, so they never change.</summary>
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
        o switch
        {
            JobDescribed => "e.job",
            ResultsRecorded => "e.results",
            JobSnapshot => "e.snapshot",
            IPoolMessage pool => PoolMessages.Manifest(pool),
            WorkWanted => "wanted",
            ItemLeased => "leased",
            ItemDone => "done",
            ItemFailed => "item-failed",
            WorkWithdrawn => "withdrawn",
            StartJob => "start",
            StopJob => "stop",
            JobProgressed => "progress",
            JobStopped => "stopped",
            JobFailed => "failed",
            _ => throw new NotSupportedException($"{o.GetType().Name} has no manifest."),
        };

    public override byte[] ToBinary(object obj) =>
        obj is IJournalEvent ? JournalFormat.Wrap(ToProto(obj).ToByteArray()) : ToProto(obj).ToByteArray();

    /// <exception cref="InvalidDataException">The bytes are damaged, or come from a newer version.</exception>
    public override object FromBinary(byte[] bytes, string manifest)
    {
        try
        {
            return Parse(
                manifest.StartsWith("e.", StringComparison.Ordinal) ? JournalFormat.Unwrap(bytes) : bytes,
                manifest
            );
        }
        catch (InvalidProtocolBufferException error)
        {
            throw new InvalidDataException("It is damaged: a record cannot be decoded.", error);
        }
    }

    private static Google.Protobuf.IMessage ToProto(object message) =>
        message switch
        {
            JobDescribed m => new Proto.JobDescribed { Description = m.Description.ToProto() },
            ResultsRecorded m => new Proto.ResultsRecorded
            {
                Results = { m.Results.Select(result => result.ToProto()) },
            },
            JobSnapshot m => new Proto.JobSnapshot
            {
                Description = m.Description.ToProto(),
                Results = { m.Results.Select(result => result.ToProto()) },
            },
            IPoolMessage m => m,
            WorkWanted m => new Proto.WorkWanted { Threads = m.Threads, Spare = m.Spare },
            ItemLeased m => new Proto.ItemLeased
            {
                Job = m.Job,
                Context = m.Context.ToProto(),
                Item = m.Item.ToProto(),
                IsExpress = m.IsExpress,
            },
            ItemDone m => new Proto.ItemDone
            {
                Job = m.Job,
                Result = m.Result.ToProto(),
                Seconds = m.Seconds,
            },
            ItemFailed m => new Proto.ItemFailed
            {
                Job = m.Job,
                Key = m.Key,
                Kind = m.Kind.As<Proto.FailureKind>(),
                Reason = m.Reason,
            },
            WorkWithdrawn m => new Proto.WorkWithdrawn { Job = m.Job },
            StartJob m => new Proto.StartJob { Job = m.Job, Description = m.Description.ToProto() },
            StopJob m => new Proto.StopJob { Job = m.Job },
            JobProgressed m => m.ToProto(),
            JobStopped m => new Proto.JobStopped { Job = m.Job },
            JobFailed m => new Proto.JobFailed
            {
                Job = m.Job,
                Kind = m.Kind.As<Proto.FailureKind>(),
                Reason = m.Reason,
            },
            _ => throw new NotSupportedException($"{message.GetType().Name} has no form on the wire."),
        };

    private static IMessage Parse(ReadOnlySpan<byte> bytes, string manifest) =>
        manifest switch
        {
            "e.job" => new JobDescribed(Proto.JobDescribed.Parser.ParseFrom(bytes).Description.FromProto()),
            "e.results" => new ResultsRecorded([
                .. Proto.ResultsRecorded.Parser.ParseFrom(bytes).Results.Select(result => result.FromProto()),
            ]),
            "e.snapshot" => Read(Proto.JobSnapshot.Parser, bytes, m => new JobSnapshot(
                m.Description.FromProto(),
                [.. m.Results.Select(one => one.FromProto())]
            )),
            "wanted" => Read(Proto.WorkWanted.Parser, bytes, m => new WorkWanted(m.Threads, m.Spare)),
            "leased" => Read(Proto.ItemLeased.Parser, bytes, m => new ItemLeased(
                m.Job,
                m.Context.FromProto(),
                m.Item.FromProto(),
                m.IsExpress
            )),
            "done" => Read(Proto.ItemDone.Parser, bytes, m => new ItemDone(m.Job, m.Result.FromProto(), m.Seconds)),
            "item-failed" => Read(Proto.ItemFailed.Parser, bytes, m => new ItemFailed(
                m.Job,
                m.Key,
                m.Kind.As<FailureKind>(),
                m.Reason
            )),
            "withdrawn" => Read(Proto.WorkWithdrawn.Parser, bytes, m => new WorkWithdrawn(m.Job)),
            "start" => Read(Proto.StartJob.Parser, bytes, m => new StartJob(m.Job, m.Description.FromProto())),
            "stop" => Read(Proto.StopJob.Parser, bytes, m => new StopJob(m.Job)),
            "progress" => Read(Proto.JobProgressed.Parser, bytes, m => m.FromProto()),
            "stopped" => Read(Proto.JobStopped.Parser, bytes, m => new JobStopped(m.Job)),
            "failed" => Read(Proto.JobFailed.Parser, bytes, m => new JobFailed(
                m.Job,
                m.Kind.As<FailureKind>(),
                m.Reason
            )),
            _ => PoolMessages.Parse(bytes, manifest)
                ?? throw new InvalidDataException(
                    $"This version of hicr does not know records of the kind '{manifest}'."
                ),
        };

    private static IMessage Read<T>(MessageParser<T> parser, ReadOnlySpan<byte> bytes, Func<T, IMessage> convert)
        where T : IMessage<T> => convert(parser.ParseFrom(bytes));
}
