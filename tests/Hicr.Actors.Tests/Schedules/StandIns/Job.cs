using Akka.Persistence;
using Hicr.Engine.Analyses.Planning;
using Hicr.Seed.Keeping;
using Hicr.Seed.Storage;

namespace Hicr.Actors.Tests.Schedules.StandIns;

/// <summary>What is wrong with one item of a job.</summary>
internal enum Flaw
{
    None,
    ThrowsOnce,
    ThrowsAlways,
    KillsItsNode,
}

/// <summary>A job: how its items behave, and what the database has of it.</summary>
internal sealed class Job(string name, string group, Workload workload, double itemSeconds)
{
    /// <summary>The state of a job that has no row any more.</summary>
    public const string Deleted = "deleted";

    public string Name => name;

    public string Group => group;

    public Workload Workload => workload;

    /// <summary>The longest that an item runs. The shortest takes half of that.</summary>
    public double ItemSeconds => itemSeconds;

    public Flaw Flaw { get; set; }

    public string FlawedKey { get; init; } = "";

    public bool IsDoomed => Flaw is Flaw.ThrowsAlways or Flaw.KillsItsNode;

    /// <summary>What an earlier job has left for it.</summary>
    public IReadOnlyList<ItemResult> Inherited { get; init; } = [];

    public string State { get; set; } = JobState.Running;

    public bool IsRunning => State == JobState.Running;

    public bool HasJournal => State is not (JobState.Finished or Deleted);

    public int Submissions { get; set; } = 1;

    public JobEnding? Ending { get; set; }

    /// <summary>Its row can be read but not changed until then.</summary>
    public double LockedUntil { get; set; }

    /// <summary>Whether reading its description fails.</summary>
    public bool IsOutOfReach { get; set; }

    public List<IPersistentRepresentation> Journal { get; } = [];

    public List<SelectedSnapshot> Snapshots { get; } = [];

    /// <summary>When each result entered the journal. This outlasts the journal.</summary>
    public Dictionary<string, double> StoredAt { get; } = [];

    /// <summary>Finishes or deletes it, which takes its journal away.</summary>
    public void Close(string state)
    {
        State = state;
        Journal.Clear();
        Snapshots.Clear();
    }
}
