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
    public IReadOnlyList<Uri> Servers { get; } = ParseServers(servers);

    public string? Token { get; } = ParseToken(token);

    public HttpMessageHandler CreateHandler()
    {
        var handler = new SocketsHttpHandler
        {
            AllowAutoRedirect = false,
            ConnectTimeout = TimeSpan.FromSeconds(20),
            UseProxy = !Servers.Any(server => HostPort.IsLoopback(server.Host)),
        };
        if (authority is not null)
        {
            var trusted = ReadAuthority(authority);
            handler.SslOptions.CertificateChainPolicy = SecretsFolder.TrustOnly(trusted, SecretsFolder.ServerUse);
        }

        return handler;
    }

    private static X509Certificate2 ReadAuthority(string file)
    {
        try
        {
            return X509Certificate2.CreateFromPem(File.ReadAllText(file));
        }
        catch (Exception error)
            when (error is IOException or UnauthorizedAccessException or CryptographicException or ArgumentException)
        {
            throw new InputException(
                $"--ca or HICR_CA must name the pool's ca.crt, and '{file}' cannot be read as one: {error.Message}",
                error
            );
        }
    }

    private static string? ParseToken(string? text)
    {
        if (string.IsNullOrWhiteSpace(text))
            return null;

        var word = text.Trim();
        var isVisibleAscii = word.All(letter => letter is > ' ' and <= '~');
        if (!isVisibleAscii)
            throw new InputException("HICR_TOKEN holds more than a token. A token is one word that starts with hicr_.");
        return word;
    }

    private static Uri[] ParseServers(string text)
    {
        var addresses = OptionKinds.List(text);

        // An empty list is refused in the same words as any other text that is no address.
        return addresses.Length == 0 ? [ParseServer(text)] : [.. addresses.Select(ParseServer)];
    }

    private static Uri ParseServer(string text)
    {
        var isUrl = Uri.TryCreate(text.TrimEnd('/') + "/", UriKind.Absolute, out var url);
        if (!isUrl || url is not { Scheme: "http" or "https", UserInfo: "", Query: "" })
            throw new InputException(
                "--server takes an address such as https://pool.example.org:8053. The token goes in HICR_TOKEN."
            );
        if (url.Scheme == "http" && !HostPort.IsLoopback(url.Host))
            throw new InputException(
                $"Records and tokens would cross the network unencrypted to {url.Host}. Use https://."
            );
        return url;
    }
}
