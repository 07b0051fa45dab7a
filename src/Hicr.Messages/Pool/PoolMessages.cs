namespace Hicr.Messages.Pool;

/// <summary>A message of pool.proto. Nobody changes one once it is sent.</summary>
internal interface IPoolMessage : IMessage, Google.Protobuf.IMessage;

internal sealed partial class NodeReport : IPoolMessage;

internal sealed partial class ReportHeard : IPoolMessage;

internal sealed partial class NodeRefused : IPoolMessage;

internal sealed partial class NodeLeaving : IPoolMessage;

internal sealed partial class ChunkWanted : IPoolMessage;

internal sealed partial class CohortChunk : IPoolMessage;

internal sealed partial class JobsChanged : IPoolMessage;

internal sealed partial class StatusWanted : IPoolMessage;

internal sealed partial class PoolStatus : IPoolMessage;

internal sealed partial class NonceWanted : IPoolMessage;

internal sealed partial class NonceRead : IPoolMessage;

internal static class PoolMessages
{
    public static string Manifest(IPoolMessage message) => message.Descriptor.Name;

    /// <summary>Null unless the manifest names one of the messages above: it can never name a .NET type.</summary>
    public static IMessage? Parse(ReadOnlySpan<byte> bytes, string manifest) =>
        PoolReflection.Descriptor.MessageTypes.FirstOrDefault(type => type.Name == manifest)?.Parser.ParseFrom(bytes)
        as IMessage;
}
