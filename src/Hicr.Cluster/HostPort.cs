using System.Net;
using Hicr.Engine;

namespace Hicr.Cluster;

/// <summary>A member's address, as the others must spell it. An IPv6 host keeps its brackets.</summary>
internal sealed record HostPort(string Host, int Port)
{
    public static HostPort Parse(string option, string text)
    {
        var isUri = Uri.TryCreate($"tcp://{WithBrackets(text)}", UriKind.Absolute, out var uri);
        if (isUri && uri is { Host: not "", Port: >= 0, UserInfo: "", PathAndQuery: "/" })
            return new HostPort(uri.Host, uri.Port);
        throw new InputException($"{option} takes HOST:PORT, such as 127.0.0.1:4053, not '{text}'.");
    }

    /// <summary>Judges a host by its spelling alone, since what a name resolves to can change.</summary>
    public static bool IsLoopback(string host) =>
        host == "localhost" || (IPAddress.TryParse(host, out var address) && IPAddress.IsLoopback(address));

    public override string ToString() => $"{Host}:{Port}";

    /// <summary>A manifest writes $(POD_IP):4053, and cannot know whether that address will need brackets.</summary>
    private static string WithBrackets(string text)
    {
        var portAt = text.LastIndexOf(':');
        if (portAt < 0 || text.StartsWith('['))
            return text;

        var host = text[..portAt];
        return Uri.CheckHostName(host) == UriHostNameType.IPv6 ? $"[{host}]{text[portAt..]}" : text;
    }
}
