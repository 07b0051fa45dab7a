using System.Net;

namespace Hicr.Seed.Storage;

/// <summary>People who share jobs and a claim on the pool. A limit of 0 is no limit.</summary>
/// <param name="Name">Lower-case letters, digits and hyphens.</param>
/// <param name="Weight">Its share of the compute time, against the other groups that have work.</param>
/// <param name="MaxThreads">The most items that it may have out at once.</param>
/// <param name="MaxJobs">The most unfinished jobs.</param>
/// <param name="MaxStorageMb">The most megabytes of cohorts and results.</param>
internal sealed record Group(
    string Name,
    double Weight = 1,
    int MaxThreads = 0,
    int MaxJobs = 20,
    int MaxStorageMb = 10_000
)
{
    private const int LongestName = 40;

    /// <exception cref="RefusalException">The name, the weight or a limit is out of bounds.</exception>
    public void Check()
    {
        var hasValidName = Name is { Length: > 0 and <= LongestName } && Name.All(IsAllowedInName);
        if (!hasValidName)
            throw new RefusalException(
                HttpStatusCode.BadRequest,
                $"A group's name is up to {LongestName} lower-case letters, digits and hyphens."
            );

        var hasValidWeight = Weight is >= 0.001 and <= 1000;
        if (!hasValidWeight || MaxThreads < 0 || MaxJobs < 0 || MaxStorageMb < 0)
            throw new RefusalException(
                HttpStatusCode.BadRequest,
                "A weight is from 0.001 to 1000, and a limit is positive, or 0 for none."
            );
    }

    private static bool IsAllowedInName(char letter) =>
        char.IsAsciiLetterLower(letter) || char.IsAsciiDigit(letter) || letter == '-';
}
