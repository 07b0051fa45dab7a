using System.Net;
using Hicr.Cluster;
using Hicr.Engine;

namespace Hicr.Pool.Tests;

/// <summary>How a member's address is read, and which interface it then listens on.</summary>
public sealed class AddressTests
{
    [Theory]
    [InlineData("[2001:db8::7]:4053")]
    [InlineData("2001:db8::7:4053")]
    public void A_pods_IPv6_address_needs_no_brackets(string text) =>
        Assert.Equal(new HostPort("[2001:db8::7]", 4053), HostPort.Parse("--listen", text));

    [Theory]
    [InlineData("2001:db8::7")]
    [InlineData("::1")]
    public void An_IPv6_address_without_a_port_is_refused(string text) =>
        Assert.Throws<InputException>(() => HostPort.Parse("--listen", text));

    [Theory]
    [InlineData("a.example.org", null, "127.0.1.1", "0.0.0.0")]
    [InlineData("a.example.org", null, "::1 127.0.0.1", "0.0.0.0")]
    [InlineData("a.example.org", null, "192.0.2.1", "a.example.org")]
    [InlineData("a.example.org", "192.0.2.1", "127.0.1.1", "192.0.2.1")]
    [InlineData("localhost", null, "127.0.0.1", "localhost")]
    [InlineData("127.0.1.1", null, "127.0.1.1", "127.0.1.1")]
    [InlineData("[::1]", null, "::1", "::1")]
    public void A_name_that_only_its_own_machine_takes_for_loopback_listens_on_every_interface(
        string host,
        string? bind,
        string resolved,
        string expected
    )
    {
        var listen = new HostPort(host, 4053);
        var member = new MemberOptions(MemberOptions.Seed, listen, [listen], new SecretsFolder("secrets"), bind);
        Assert.Equal(expected, member.BindHost(_ => [.. resolved.Split(' ').Select(IPAddress.Parse)]));
    }
}
