using System.Security.Cryptography;
using System.Text;

namespace Hicr.Seed.Storage;

/// <summary>Bearer tokens. With 256 random bits there is nothing to guess, so a plain hash is safe to store.</summary>
internal static class Tokens
{
    public static string Create()
    {
        var id = RandomNumberGenerator.GetHexString(8, lowercase: true);
        var secret = RandomNumberGenerator.GetHexString(64, lowercase: true);
        return $"hicr_{id}_{secret}";
    }

    /// <summary>The part that is no secret, by which a token is listed and revoked.</summary>
    public static string IdOf(string token) => token.Split('_')[1];

    public static string Hash(string token) => Convert.ToHexStringLower(SHA256.HashData(Encoding.UTF8.GetBytes(token)));
}
