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

    private const int AuthorityYears = 20;
    private const int SerialNumberBytes = 16;
    private const UnixFileMode Private = UnixFileMode.UserRead | UnixFileMode.UserWrite;
    private static readonly string[] Loopback = ["localhost", "127.0.0.1", "::1"];

    /// <param name="folder">It must be new or empty.</param>
    /// <param name="hosts">The API's names, besides loopback and the Kubernetes service.</param>
    public static void Create(string folder, IReadOnlyList<string> hosts)
    {
        CheckHosts(hosts);
        CreatePrivateFolder(folder);
        var secrets = new SecretsFolder(folder);
        CreateAuthority(secrets);
        CreateToken(secrets, Admin);
        CreateToken(secrets, SecretsFolder.Monitor);
        Write(secrets[$"{Database}.password"], RandomNumberGenerator.GetHexString(48, lowercase: true));
        Renew(folder, hosts);
    }

    /// <summary>
    /// Replaces every certificate but the authority's, so that members can restart one at a time and clients notice
    /// nothing.
    /// </summary>
    public static void Renew(string folder, IReadOnlyList<string> hosts)
    {
        CheckHosts(hosts);
        var secrets = new SecretsFolder(folder);
        using var authority = secrets.CertificateWithKey(Authority);
        var earlierHosts = ReadHttpsHosts(secrets);
        Issue(secrets, authority, Member, ["hicr-member"], ServerUse, ClientUse);
        Issue(secrets, authority, Https, [.. Loopback, "hicr", "hicr.hicr.svc", .. earlierHosts, .. hosts], ServerUse);
        Issue(secrets, authority, Database, [.. Loopback, "hicr-postgres"], ServerUse);
    }

    private static void CreatePrivateFolder(string folder)
    {
        var hasEntries = Directory.Exists(folder) && Directory.EnumerateFileSystemEntries(folder).Any();
        if (hasEntries || File.Exists(folder))
            throw new InputException(
                $"'{folder}' is not an empty folder. "
                    + "Choose another, or add --renew for new certificates from its authority."
            );

        if (OperatingSystem.IsWindows())
            Directory.CreateDirectory(folder);
        else
            Directory.CreateDirectory(folder, Private | UnixFileMode.UserExecute);
    }

    private static void CreateAuthority(SecretsFolder secrets)
    {
        using var key = ECDsa.Create(ECCurve.NamedCurves.nistP256);
        var poolId = RandomNumberGenerator.GetHexString(8, lowercase: true);
        var request = Request($"hicr pool {poolId}", key, X509KeyUsageFlags.KeyCertSign);
        request.CertificateExtensions.Add(
            X509BasicConstraintsExtension.CreateForCertificateAuthority(pathLengthConstraint: 0)
        );

        // It must be valid before the certificates that it signs, which are dated a day back.
        var now = DateTimeOffset.UtcNow;
        using var authority = request.CreateSelfSigned(now.AddDays(-2), now.AddYears(AuthorityYears));
        Save(secrets, Authority, authority, key);
    }

    private static void CreateToken(SecretsFolder secrets, string holder)
    {
        var token = Tokens.Create();
        Write(secrets[$"{holder}.token"], token);
        Write(secrets[$"{holder}.sha256"], Tokens.Hash(token));
    }

    /// <summary>The names and addresses in the API's present certificate, if there is one.</summary>
    private static List<string> ReadHttpsHosts(SecretsFolder secrets)
    {
        List<string> hosts = [];
        if (!File.Exists(secrets[$"{Https}.crt"]))
            return hosts;

        using var certificate = secrets.Certificate(Https);
        foreach (var names in certificate.Extensions.OfType<X509SubjectAlternativeNameExtension>())
        {
            hosts.AddRange(names.EnumerateDnsNames());
            hosts.AddRange(names.EnumerateIPAddresses().Select(address => address.ToString()));
        }

        return hosts;
    }

    private static void CheckHosts(IReadOnlyList<string> hosts)
    {
        var invalid = hosts.FirstOrDefault(host => Uri.CheckHostName(host) == UriHostNameType.Unknown);
        if (invalid is not null)
            throw new InputException(
                "--hosts takes names and addresses such as pool.example.org, "
                    + $"without https:// or a port, not '{invalid}'."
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
        var request = Request($"hicr {name}", key, X509KeyUsageFlags.DigitalSignature);
        var extensions = request.CertificateExtensions;
        extensions.Add(AlternativeNames(hosts));
        extensions.Add(EnhancedKeyUsage(uses));
        extensions.Add(X509BasicConstraintsExtension.CreateForEndEntity(critical: true));
        extensions.Add(
            X509AuthorityKeyIdentifierExtension.CreateFromCertificate(
                authority,
                includeKeyIdentifier: true,
                includeIssuerAndSerial: false
            )
        );

        // A day's grace for clocks that are behind.
        var validFrom = DateTimeOffset.UtcNow.AddDays(-1);
        var serialNumber = RandomNumberGenerator.GetBytes(SerialNumberBytes);
        using var certificate = request.Create(authority, validFrom, validFrom.AddDays(CertificateDays), serialNumber);
        Save(secrets, name, certificate, key);
    }

    private static X509Extension AlternativeNames(string[] hosts)
    {
        var names = new SubjectAlternativeNameBuilder();
        foreach (var host in hosts.Distinct())
        {
            if (IPAddress.TryParse(host, out var address))
                names.AddIpAddress(address);
            else
                names.AddDnsName(host);
        }

        return names.Build();
    }

    private static X509EnhancedKeyUsageExtension EnhancedKeyUsage(string[] uses)
    {
        var oids = new OidCollection();
        foreach (var use in uses)
            oids.Add(new Oid(use));
        return new X509EnhancedKeyUsageExtension(oids, critical: false);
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

        // The authority's certificate is handed to users, and a copy would keep a private mode.
        var text = certificate.ExportCertificatePem() + "\n";
        if (name == Authority)
            File.WriteAllText(secrets[$"{name}.crt"], text);
        else
            Write(secrets[$"{name}.crt"], text);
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
