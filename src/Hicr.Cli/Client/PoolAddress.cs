using System.Security.Cryptography;
using System.Security.Cryptography.X509Certificates;
using Hicr.Cli.Options;
using Hicr.Cluster;
using Hicr.Engine;

namespace Hicr.Cli.Client;

/// <summary>Where a pool is, and what client and pool know each other by.</summary>
/// <param name="servers">One address, or those of several seeds, with commas between.</param>
/// <param name="token">Null for an insecure pool.</param>
/// <param name="authority">The file with the pool's ca.crt, or null to trust what the system does.</param>
internal sealed class PoolAddress(string servers, string? token, string? authority)
{
    public IReadOnlyList<Uri> Servers { get; } =
        OptionKinds.List(servers) is { Length: > 0 } list ? [.. list.Select(Parse)] : [Parse(servers)];

    public string? Token { get; } =
        token?.Trim() is not { Length: > 0 } given ? null
        : given.All(letter => letter is > ' ' and <= '~') ? given
        : throw new InputException("HICR_TOKEN holds more than a token. A token is one word that starts with hicr_.");

    public HttpMessageHandler CreateHandler()
    {
        var handler = new SocketsHttpHandler
        {
            AllowAutoRedirect = false,
            ConnectTimeout = TimeSpan.FromSeconds(20),
            UseProxy = !Servers.Any(server => HostPort.IsLoopback(server.Host)),
        };
        try
        {
            var trusted = authority is null ? null : X509Certificate2.CreateFromPem(File.ReadAllText(authority));
            handler.SslOptions.CertificateChainPolicy = trusted is null
                ? null
                : SecretsFolder.TrustOnly(trusted, SecretsFolder.ServerUse);
            return handler;
        }
        catch (Exception error)
            when (error is IOException or UnauthorizedAccessException or CryptographicException or ArgumentException)
        {
            throw new InputException(
                $"--ca or HICR_CA must name the pool's ca.crt, and '{authority}' cannot be read as one: {error.Message}",
                error
            );
        }
    }

    private static Uri Parse(string text)
    {
        if (
            !Uri.TryCreate(text.TrimEnd('/') + "/", UriKind.Absolute, out var url)
            || url.Scheme is not ("http" or "https")
            || url.UserInfo != ""
            || url.Query != ""
        )
            throw new InputException(
                "--server takes an address such as https://pool.example.org:8053. The token goes in HICR_TOKEN."
            );
        return url.Scheme == "https" || HostPort.IsLoopback(url.Host)
            ? url
            : throw new InputException(
                $"Records and tokens would cross the network unencrypted to {url.Host}. Use https://."
            );
    }
}
