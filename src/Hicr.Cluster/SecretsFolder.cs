using System.Security.Cryptography;
using System.Security.Cryptography.X509Certificates;
using Hicr.Engine;

namespace Hicr.Cluster;

/// <summary>The folder that hicr pool init makes. A role reads only the files that it needs.</summary>
internal sealed class SecretsFolder(string folder)
{
    // Each of these has a .crt and a .key.
    public const string Authority = "ca";
    public const string Member = "member";
    public const string Https = "https";
    public const string Database = "database";

    // Each of these has a .token for its holder and a .sha256 for the seeds.
    public const string Admin = "admin";
    public const string Monitor = "monitor";

    // The object identifiers of X.509's extended key usages serverAuth and clientAuth.
    public const string ServerUse = "1.3.6.1.5.5.7.3.1";
    public const string ClientUse = "1.3.6.1.5.5.7.3.2";

    /// <summary>The path of a file in the folder.</summary>
    public string this[string file] => Path.Combine(folder, file);

    /// <summary>Trusts one authority and not the system's, for one use.</summary>
    public static X509ChainPolicy TrustOnly(X509Certificate2 authority, string use) =>
        new()
        {
            TrustMode = X509ChainTrustMode.CustomRootTrust,
            CustomTrustStore = { authority },
            ApplicationPolicy = { new Oid(use) },
            RevocationMode = X509RevocationMode.NoCheck,
            DisableCertificateDownloads = true,
        };

    /// <summary>The certificate for HTTPS is not one for clients, so it cannot pass as a member's.</summary>
    public static bool IsMember(X509Certificate2? certificate, X509Certificate2 authority)
    {
        using var chain = new X509Chain { ChainPolicy = TrustOnly(authority, ClientUse) };
        return certificate is not null && chain.Build(certificate);
    }

    public string Text(string file) => Read(file, () => File.ReadAllText(this[file]).Trim());

    public X509Certificate2 Certificate(string name) =>
        Read($"{name}.crt", () => X509Certificate2.CreateFromPem(Text($"{name}.crt")));

    public X509Certificate2 CertificateWithKey(string name) =>
        Read($"{name}.crt with {name}.key", () => LoadWithKey(name));

    private X509Certificate2 LoadWithKey(string name)
    {
        using var loaded = X509Certificate2.CreateFromPem(Text($"{name}.crt"), Text($"{name}.key"));

        // Windows cannot use a key for TLS that has only ever been in memory, so it goes through PKCS #12.
        return X509CertificateLoader.LoadPkcs12(loaded.Export(X509ContentType.Pkcs12), password: null);
    }

    private T Read<T>(string what, Func<T> read)
    {
        try
        {
            return read();
        }
        catch (Exception error)
            when (error is IOException or UnauthorizedAccessException or CryptographicException or ArgumentException)
        {
            throw new InputException(
                $"Cannot read {what} in '{folder}', which should come from hicr pool init: {error.Message}",
                error
            );
        }
    }
}
