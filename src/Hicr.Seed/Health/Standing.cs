namespace Hicr.Seed.Health;

/// <summary>What a seed knows of whether its database is the pool's.</summary>
internal enum Standing
{
    /// <summary>Too few seeds have answered so far.</summary>
    Unproven,

    /// <summary>Most seeds, this one included, have read what it last wrote.</summary>
    Proven,

    /// <summary>Some seed has another database, and too few have answered to say whose is the pool's.</summary>
    Disputed,

    /// <summary>So many seeds have another database that this one's cannot be that of the majority.</summary>
    Refuted,
}

/// <summary>The other seeds' answers to one nonce.</summary>
/// <param name="seeds">How many the pool has.</param>
/// <param name="quorum">How many are a majority.</param>
internal sealed class Ballot(int seeds, int quorum)
{
    /// <summary>The seed that asks agrees with itself.</summary>
    private int agreeing = 1;

    /// <summary>The seeds whose database lacks the nonce.</summary>
    public List<string> Dissenters { get; } = [];

    /// <summary>Whether further answers could change nothing.</summary>
    public bool IsDecided => Verdict(Standing.Unproven) is Standing.Proven or Standing.Refuted;

    public void Count(string seed, bool agrees)
    {
        if (agrees)
            agreeing++;
        else
            Dissenters.Add(seed);
    }

    /// <summary>Silence changes nothing, so that a seed still serves its jobs while the others restart.</summary>
    public Standing Verdict(Standing earlier)
    {
        if (agreeing >= quorum)
            return Standing.Proven;
        if (seeds - Dissenters.Count < quorum)
            return Standing.Refuted;
        return Dissenters.Count > 0 ? Standing.Disputed : earlier;
    }
}
