using Hicr.Messages;

namespace Hicr.Pool.Tests.Rigs;

/// <summary>
/// A job as seen from behind the pool: what its journal holds, and what the nodes' logs say they have started. It is
/// the only job of its group, and the only one with its random seed from the moment that this is made.
/// </summary>
internal sealed class ObservedJob(ManifestPool pool, string group, int randomSeed)
{
    private const string ResultsManifest = "e.results";
    private readonly DateTimeOffset since = DateTimeOffset.UtcNow;

    public bool HasRunOn(Member node) => ItemsOn(node).Any();

    public List<string> KeysStartedBefore(DateTimeOffset time) => KeysStarted(item => item.Time <= time);

    public List<string> KeysStartedAfter(DateTimeOffset time) => KeysStarted(item => item.Time > time);

    /// <summary>The keys in the journal, which is emptied when the job finishes.</summary>
    public async Task<HashSet<string>> KeysStoredAsync()
    {
        var events = await pool.Database.ReadAsync(sql =>
            sql.ListAsync(
                $"""
                SELECT message FROM journal JOIN open_journals USING (persistence_id) JOIN jobs ON id = job
                WHERE manifest = {ResultsManifest} AND group_name = {group}
                """,
                row => row.GetFieldValue<byte[]>(0)
            )
        );

        var serializer = new MessageSerializer(null!);
        HashSet<string> keys = [];
        foreach (var bytes in events)
        {
            var recorded = (ResultsRecorded)serializer.FromBinary(bytes, ResultsManifest);
            keys.UnionWith(recorded.Results.Select(result => result.Key));
        }

        return keys;
    }

    public async Task<bool> HasStoredResultsAsync() => (await KeysStoredAsync()).Count > 0;

    private IEnumerable<StartedItem> ItemsOn(Member node) => node.Items(randomSeed).Where(item => item.Time > since);

    private List<string> KeysStarted(Func<StartedItem, bool> isWanted) =>
        [.. pool.Nodes.SelectMany(ItemsOn).Where(isWanted).Select(item => item.Key)];
}
