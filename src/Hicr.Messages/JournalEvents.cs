using Hicr.Engine.Analyses.Planning;

namespace Hicr.Messages;

/// <summary>A message that is stored, wrapped as <see cref="JournalFormat"/> says.</summary>
internal interface IJournalEvent : IMessage;

/// <summary>A job's first event, repeated whenever the job is started with another plan in the same context.</summary>
internal sealed record JobDescribed(JobDescription Description) : IJournalEvent;

/// <summary>Results that were committed together.</summary>
internal sealed record ResultsRecorded(IReadOnlyList<ItemResult> Results) : IJournalEvent;

/// <summary>What all the events up to a point say. The events are kept, so a snapshot may be lost.</summary>
internal sealed record JobSnapshot(JobDescription Description, IReadOnlyList<ItemResult> Results) : IJournalEvent;
