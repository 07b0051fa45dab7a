using System.Security.Cryptography;
using System.Text;

namespace Hicr.Seed.Storage;

/// <summary>Bearer tokens. With 256 random bits there is nothing to guess, so a plain hash is enough to store.</summary>
internal static class Tokens
{
    public static string Create() =>
        $"hicr_{RandomNumberGenerator.GetHexString(8)}_{RandomNumberGenerator.GetHexString(64)}".ToLowerInvariant();

    /// <summary>The part that is no secret, by which a token is listed and revoked.</summary>
    public static string IdOf(string token) => token.Split('_')[1];

    public static string Hash(string token) => Convert.ToHexStringLower(SHA256.HashData(Encoding.UTF8.GetBytes(token)));
}
