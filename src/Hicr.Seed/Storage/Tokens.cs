using System.Net;
using System.Security.Cryptography;
using System.Text;

namespace Hicr.Seed.Storage;

/// <summary>What the pool knows of a group's token. The name says whose it is, and may be empty.</summary>
internal sealed record StoredToken(string Id, string Group, string Name);

/// <summary>Bearer tokens. With 256 random bits there is nothing to guess, so a plain hash is safe to store.</summary>
internal static class Tokens
{
    private const int LongestName = 60;

    public static string Create()
    {
        var id = RandomNumberGenerator.GetHexString(8, lowercase: true);
        var secret = RandomNumberGenerator.GetHexString(64, lowercase: true);
        return $"hicr_{id}_{secret}";
    }

    /// <summary>The part that is no secret, by which a token is listed and revoked.</summary>
    public static string IdOf(string token) => token.Split('_')[1];

    public static string Hash(string token) => Convert.ToHexStringLower(SHA256.HashData(Encoding.UTF8.GetBytes(token)));

    /// <exception cref="RefusalException">The name would not fit on one line of a table or a log.</exception>
    public static void CheckName(string name)
    {
        if (name.EnumerateRunes().Count() > LongestName || name.Any(char.IsControl))
            throw new RefusalException(
                HttpStatusCode.BadRequest,
                $"A token's name is up to {LongestName} characters on one line."
            );
    }
}
