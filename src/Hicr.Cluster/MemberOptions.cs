using System.Net;
using Akka.Actor;
using Hicr.Engine;

namespace Hicr.Cluster;

/// <summary>How a seed or a node takes part in the cluster.</summary>
/// <param name="Role"><see cref="Seed"/> or <see cref="Node"/>.</param>
/// <param name="Listen">Where the others reach it.</param>
/// <param name="Seeds">Every seed.</param>
/// <param name="Secrets">The folder from hicr pool init, or null for an insecure pool.</param>
/// <param name="Bind">The interface to listen on, if it is not that of <paramref name="Listen"/>.</param>
internal sealed record MemberOptions(
    string Role,
    HostPort Listen,
    IReadOnlyList<HostPort> Seeds,
    SecretsFolder? Secrets,
    string? Bind = null
)
{
    public const string Seed = "seed";
    public const string Node = "node";

    /// <summary>
    /// What a stock /etc/hosts gives for the machine's own name. No other machine can reach it there.
    /// </summary>
    private static readonly IPAddress[] OwnNameAddresses = [IPAddress.Loopback, IPAddress.Parse("127.0.1.1")];

    /// <summary>How many seeds must see each other: a majority, which only one side of a partition can have.</summary>
    public int Quorum => (Seeds.Count / 2) + 1;

    /// <summary>
    /// A seed's place among the seeds, from 0. It staggers their time-outs, so that they do not all found a cluster at
    /// once.
    /// </summary>
    public int Rank => Role == Seed ? Seeds.Count(seed => string.CompareOrdinal($"{seed}", $"{Listen}") < 0) : 0;

    /// <summary>A member's address as Akka has it.</summary>
    public Address AddressOf(HostPort member) =>
        new(Secrets is null ? "akka.tcp" : "akka.ssl.tcp", MemberSystem.Name, member.Host, member.Port);

    /// <summary>The interface to listen on, without an IPv6 address's brackets.</summary>
    /// <param name="resolve">Looks up a name's addresses.</param>
    public string BindHost(Func<string, IPAddress[]> resolve)
    {
        var host = (Bind ?? Listen.Host).Trim('[', ']');
        var isPublicName = Uri.CheckHostName(host) == UriHostNameType.Dns && !HostPort.IsLoopback(host);
        if (Bind is not null || Secrets is null || !isPublicName)
            return host;

        var isHiddenFromOthers = resolve(host).Any(OwnNameAddresses.Contains);
        return isHiddenFromOthers ? IPAddress.Any.ToString() : host;
    }

    /// <exception cref="InputException">The options would expose the pool, or could not form a cluster.</exception>
    public void Check(Uri? http)
    {
        if (Secrets is null)
            RequireLoopback(http);
        RequireReachableAddress();
        CheckSeeds();
    }

    private void RequireLoopback(Uri? http)
    {
        string?[] hosts = [Listen.Host, Bind, http?.Host, .. Seeds.Select(seed => seed.Host)];
        var exposed = hosts.FirstOrDefault(host => host is not null && !HostPort.IsLoopback(host));
        if (exposed is not null)
            throw new InputException(
                $"--insecure is for loopback addresses only, and {exposed} is not one. "
                    + "Run hicr pool init DIR, and use --secrets DIR."
            );
    }

    private void RequireReachableAddress()
    {
        if (!IPAddress.TryParse(Listen.Host, out var address))
            return;
        if (address.Equals(IPAddress.Any) || address.Equals(IPAddress.IPv6Any))
            throw new InputException(
                "--listen must be an address at which the other members can reach this one. "
                    + $"Give {Listen.Host} as --bind."
            );
    }

    private void CheckSeeds()
    {
        var hasDuplicates = Seeds.Distinct().Count() < Seeds.Count;
        if (Seeds.Count == 0 || hasDuplicates || Seeds.Any(seed => seed.Port == 0))
            throw new InputException("--seeds must name every seed once, each with a fixed port.");
        if (Role == Seed && !Seeds.Contains(Listen))
            throw new InputException(
                $"--seeds must name every seed, spelt as in its --listen, and lacks this one: {Listen}."
            );
    }
}
