using Hicr.Engine.Planning;

namespace Hicr.Messages;

/// <summary>A message that is stored, wrapped as <see cref="JournalFormat"/> says.</summary>
internal interface IJournalEvent : IMessage;

/// <summary>A job's first event, repeated whenever the job is started with another plan in the same context.</summary>
internal sealed record JobDescribed(JobDescription Description) : IJournalEvent;

/// <summary>Results that were committed together.</summary>
internal sealed record ResultsRecorded(IReadOnlyList<ItemResult> Results) : IJournalEvent;
