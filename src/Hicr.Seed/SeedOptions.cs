using Hicr.Cluster;
using Hicr.Engine;

namespace Hicr.Seed;

/// <summary>The settings of hicr seed.</summary>
/// <param name="Member">How it takes part in the cluster.</param>
/// <param name="Http">Where it serves the API.</param>
/// <param name="Database">A file, or the address of a PostgreSQL database.</param>
/// <param name="MaxUploadMb">The largest upload, in megabytes.</param>
/// <param name="MaxItems">The most items that a job may queue at its start.</param>
internal sealed record SeedOptions(MemberOptions Member, Uri Http, string Database, int MaxUploadMb, int MaxItems)
{
    /// <exception cref="InputException">The options do not go together.</exception>
    public void Check()
    {
        Member.Check(Http);
        if (Http.Scheme != (Member.Secrets is null ? "http" : "https"))
            throw new InputException(
                "--http takes an https:// address with --secrets, and an http:// one with --insecure."
            );

        var isDatabaseAFile = !Database.Contains("://", StringComparison.Ordinal);
        if (Member.Seeds.Count > 1 && isDatabaseAFile)
            throw new InputException(
                "Several seeds need one database that all of them reach: give --database a postgres:// address."
            );
    }
}
