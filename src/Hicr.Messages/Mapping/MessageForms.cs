using Google.Protobuf;
using Hicr.Messages.Jobs;

namespace Hicr.Messages.Mapping;

/// <summary>How one kind of message is named, written and read.</summary>
internal sealed record MessageForm(
    string Manifest,
    Type Type,
    Func<object, Google.Protobuf.IMessage> Write,
    Func<ReadOnlySpan<byte>, IMessage> Read
);

/// <summary>The forms of the messages of journal.proto and wire.proto.</summary>
internal static class MessageForms
{
    /// <summary>The manifests of stored events begin with this.</summary>
    public const string EventPrefix = "e.";

    private static readonly MessageForm[] All =
    [
        Form<JobDescribed, Proto.JobDescribed>(
            "e.job",
            message => new() { Description = message.Description.ToProto() },
            proto => new(proto.Description.FromProto())
        ),
        Form<ResultsRecorded, Proto.ResultsRecorded>(
            "e.results",
            message => new() { Results = { message.Results.Select(JobKinds.ToProto) } },
            proto => new([.. proto.Results.Select(JobKinds.FromProto)])
        ),
        Form<JobSnapshot, Proto.JobSnapshot>(
            "e.snapshot",
            message =>
                new()
                {
                    Description = message.Description.ToProto(),
                    Results = { message.Results.Select(JobKinds.ToProto) },
                },
            proto => new(proto.Description.FromProto(), [.. proto.Results.Select(JobKinds.FromProto)])
        ),
        Form<WorkWanted, Proto.WorkWanted>(
            "wanted",
            message => new() { Threads = message.Threads, Spare = message.Spare },
            proto => new(proto.Threads, proto.Spare)
        ),
        Form<ItemLeased, Proto.ItemLeased>("leased", Write, Read),
        Form<ItemDone, Proto.ItemDone>("done", Write, Read),
        Form<ItemsLeased, Proto.ItemsLeased>(
            "leased-batch",
            message => new() { Leases = { message.Leases.Select(Write) } },
            proto => new([.. proto.Leases.Select(Read)])
        ),
        Form<ItemsDone, Proto.ItemsDone>(
            "done-batch",
            message => new() { Results = { message.Results.Select(Write) } },
            proto => new([.. proto.Results.Select(Read)])
        ),
        Form<ItemFailed, Proto.ItemFailed>(
            "item-failed",
            message =>
                new()
                {
                    Job = message.Job,
                    Key = message.Key,
                    Kind = message.Kind.As<Proto.FailureKind>(),
                    Reason = message.Reason,
                },
            proto => new(proto.Job, proto.Key, proto.Kind.As<FailureKind>(), proto.Reason)
        ),
        Form<WorkWithdrawn, Proto.WorkWithdrawn>(
            "withdrawn",
            message => new() { Job = message.Job },
            proto => new(proto.Job)
        ),
        Form<StartJob, Proto.StartJob>(
            "start",
            message => new() { Job = message.Job, Description = message.Description.ToProto() },
            proto => new(proto.Job, proto.Description.FromProto())
        ),
        Form<StopJob, Proto.StopJob>("stop", message => new() { Job = message.Job }, proto => new(proto.Job)),
        Form<JobProgressed, Proto.JobProgressed>("progress", SharedMapping.ToProto, SharedMapping.FromProto),
        Form<JobStopped, Proto.JobStopped>("stopped", message => new() { Job = message.Job }, proto => new(proto.Job)),
        Form<JobFailed, Proto.JobFailed>(
            "failed",
            message =>
                new()
                {
                    Job = message.Job,
                    Kind = message.Kind.As<Proto.FailureKind>(),
                    Reason = message.Reason,
                },
            proto => new(proto.Job, proto.Kind.As<FailureKind>(), proto.Reason)
        ),
    ];

    public static MessageForm Find(object message) =>
        Array.Find(All, form => form.Type == message.GetType())
        ?? throw new NotSupportedException($"{message.GetType().Name} has no form on the wire.");

    public static MessageForm? FindByManifest(string manifest) => Array.Find(All, form => form.Manifest == manifest);

    private static Proto.ItemLeased Write(ItemLeased lease) =>
        new()
        {
            Job = lease.Job,
            Context = lease.Context.ToProto(),
            Item = lease.Item.ToProto(),
            IsExpress = lease.IsExpress,
        };

    private static ItemLeased Read(Proto.ItemLeased proto) =>
        new(proto.Job, proto.Context.FromProto(), proto.Item.FromProto(), proto.IsExpress);

    private static Proto.ItemDone Write(ItemDone done) =>
        new()
        {
            Job = done.Job,
            Result = done.Result.ToProto(),
            Seconds = done.Seconds,
        };

    private static ItemDone Read(Proto.ItemDone proto) => new(proto.Job, proto.Result.FromProto(), proto.Seconds);

    private static MessageForm Form<TMessage, TProto>(
        string manifest,
        Func<TMessage, TProto> write,
        Func<TProto, TMessage> read
    )
        where TMessage : class, IMessage
        where TProto : class, Google.Protobuf.IMessage, new()
    {
        return new MessageForm(manifest, typeof(TMessage), message => write((TMessage)message), Parse);

        IMessage Parse(ReadOnlySpan<byte> bytes)
        {
            var proto = new TProto();
            proto.MergeFrom(bytes);
            return read(proto);
        }
    }
}
