using System.Security.Cryptography;

namespace Hicr.Seed.Storage;

/// <summary>One random text for each seed, which no copy made before it was written can hold.</summary>
internal sealed class NonceStore(PoolDatabase database)
{
    /// <returns>The seed's new nonce.</returns>
    public async Task<string> RenewAsync(string seed)
    {
        var nonce = RandomNumberGenerator.GetHexString(32, lowercase: true);

        // One statement outside a transaction, so that a seed which freezes here keeps no lock.
        await database.ReadAsync(sql =>
            sql.ExecuteAsync(
                $"INSERT INTO nonces VALUES ({seed}, {nonce}) ON CONFLICT (seed) DO UPDATE SET nonce = {nonce}"
            )
        );
        return nonce;
    }

    /// <returns>Empty if the seed has written none here.</returns>
    public async Task<string> ReadAsync(string seed)
    {
        var nonces = await database.ReadAsync(sql =>
            sql.ListAsync($"SELECT nonce FROM nonces WHERE seed = {seed}", row => row.GetString(0))
        );
        return nonces.SingleOrDefault("");
    }
}
