using Hicr.Engine.Analyses.Planning;

namespace Hicr.Messages.Mapping;

/// <summary>How each part of each kind of job is written in work.proto. Every double keeps its bits.</summary>
internal sealed class JobForms
{
    /// <param name="kinds">For each kind of job, the method that adds its forms.</param>
    public JobForms(params Action<JobForms>[] kinds)
    {
        foreach (var register in kinds)
            register(this);
    }

    public OneOf<JobDescription, Proto.JobDescription> Jobs { get; } = new("job's kind of plan");

    public OneOf<WorkItem, Proto.WorkItem> Items { get; } = new("item's kind");

    public OneOf<Finding, Proto.ItemResult> Findings { get; } = new("result's kind");

    public OneOf<PlanOutcome, Proto.Outcome> Outcomes { get; } = new("outcome's kind");
}
