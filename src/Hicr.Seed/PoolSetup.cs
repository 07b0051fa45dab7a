using System.Net;
using System.Security.Cryptography;
using System.Security.Cryptography.X509Certificates;
using Hicr.Cluster;
using Hicr.Engine;
using Hicr.Seed.Storage;
using static Hicr.Cluster.SecretsFolder;

namespace Hicr.Seed;

/// <summary>Makes a pool's authority, certificates and tokens.</summary>
internal static class PoolSetup
{
    /// <summary>The longest that Apple's systems accept of a server.</summary>
    public const int CertificateDays = 825;

    private const UnixFileMode Private = UnixFileMode.UserRead | UnixFileMode.UserWrite;
    private static readonly string[] Loopback = ["localhost", "127.0.0.1", "::1"];

    /// <param name="folder">It must be new or empty.</param>
    /// <param name="hosts">The names by which clients reach the API, besides loopback and the Kubernetes service.</param>
    public static void Create(string folder, IReadOnlyList<string> hosts)
    {
        CheckHosts(hosts);
        if (File.Exists(folder) || (Directory.Exists(folder) && Directory.EnumerateFileSystemEntries(folder).Any()))
            throw new InputException(
                $"'{folder}' is not an empty folder. Choose another, or add --renew for new certificates from its authority."
            );
        _ = OperatingSystem.IsWindows()
            ? Directory.CreateDirectory(folder)
            : Directory.CreateDirectory(folder, Private | UnixFileMode.UserExecute);
        var secrets = new SecretsFolder(folder);

        using var key = ECDsa.Create(ECCurve.NamedCurves.nistP256);
        var request = Request(
            $"hicr pool {RandomNumberGenerator.GetHexString(8, lowercase: true)}",
            key,
            X509KeyUsageFlags.KeyCertSign
        );
        request.CertificateExtensions.Add(X509BasicConstraintsExtension.CreateForCertificateAuthority(0));
        using var authority = request.CreateSelfSigned(
            DateTimeOffset.UtcNow.AddDays(-2),
            DateTimeOffset.UtcNow.AddYears(20)
        );
        Save(secrets, Authority, authority, key);
        foreach (var name in (string[])[Admin, SecretsFolder.Monitor])
        {
            var token = Tokens.Create();
            Write(secrets[$"{name}.token"], token);
            Write(secrets[$"{name}.sha256"], Tokens.Hash(token));
        }

        Write(secrets[$"{Database}.password"], RandomNumberGenerator.GetHexString(48, lowercase: true));
        Renew(folder, hosts);
    }

    /// <summary>Replaces every certificate but the authority's, so that members can restart one at a time and clients notice nothing.</summary>
    public static void Renew(string folder, IReadOnlyList<string> hosts)
    {
        CheckHosts(hosts);
        var secrets = new SecretsFolder(folder);
        using var authority = secrets.CertificateWithKey(Authority);
        var known = File.Exists(secrets[$"{Https}.crt"])
            ? secrets.Certificate(Https).Extensions.OfType<X509SubjectAlternativeNameExtension>()
            : [];
        var kept = known.SelectMany(names =>
            names.EnumerateDnsNames().Concat(names.EnumerateIPAddresses().Select(address => $"{address}"))
        );
        Issue(secrets, authority, Member, ["hicr-member"], ServerUse, ClientUse);
        Issue(secrets, authority, Https, [.. Loopback, "hicr", "hicr.hicr.svc", .. kept, .. hosts], ServerUse);
        Issue(secrets, authority, Database, [.. Loopback, "hicr-postgres"], ServerUse);
    }

    private static void CheckHosts(IReadOnlyList<string> hosts)
    {
        if (hosts.FirstOrDefault(host => Uri.CheckHostName(host) == UriHostNameType.Unknown) is { } odd)
            throw new InputException(
                $"--hosts takes names and addresses such as pool.example.org, without https:// or a port, not '{odd}'."
            );
    }

    private static void Issue(
        SecretsFolder secrets,
        X509Certificate2 authority,
        string name,
        string[] hosts,
        params string[] uses
    )
    {
        using var key = ECDsa.Create(ECCurve.NamedCurves.nistP256);
        var names = new SubjectAlternativeNameBuilder();
        foreach (var host in hosts.Distinct())
        {
            if (IPAddress.TryParse(host, out var address))
                names.AddIpAddress(address);
            else
                names.AddDnsName(host);
        }

        var oids = new OidCollection();
        Array.ForEach(uses, use => oids.Add(new Oid(use)));
        var request = Request($"hicr {name}", key, X509KeyUsageFlags.DigitalSignature);
        request.CertificateExtensions.Add(names.Build());
        request.CertificateExtensions.Add(new X509EnhancedKeyUsageExtension(oids, critical: false));
        request.CertificateExtensions.Add(X509BasicConstraintsExtension.CreateForEndEntity(critical: true));
        request.CertificateExtensions.Add(
            X509AuthorityKeyIdentifierExtension.CreateFromCertificate(authority, true, false)
        );

        // A day's grace for clocks that are behind.
        var from = DateTimeOffset.UtcNow.AddDays(-1);
        using var certificate = request.Create(
            authority,
            from,
            from.AddDays(CertificateDays),
            RandomNumberGenerator.GetBytes(16)
        );
        Save(secrets, name, certificate, key);
    }

    private static CertificateRequest Request(string name, ECDsa key, X509KeyUsageFlags usage)
    {
        var request = new CertificateRequest($"CN={name}", key, HashAlgorithmName.SHA256);
        request.CertificateExtensions.Add(new X509KeyUsageExtension(usage, critical: true));
        request.CertificateExtensions.Add(new X509SubjectKeyIdentifierExtension(request.PublicKey, critical: false));
        return request;
    }

    private static void Save(SecretsFolder secrets, string name, X509Certificate2 certificate, ECDsa key)
    {
        Write(secrets[$"{name}.key"], key.ExportPkcs8PrivateKeyPem() + "\n");
        Write(secrets[$"{name}.crt"], certificate.ExportCertificatePem() + "\n");
    }

    private static void Write(string path, string text)
    {
        var options = new FileStreamOptions { Mode = FileMode.Create, Access = FileAccess.Write };
        if (!OperatingSystem.IsWindows())
            options.UnixCreateMode = Private;
        using var writer = new StreamWriter(path, options);
        writer.Write(text);
    }
}
