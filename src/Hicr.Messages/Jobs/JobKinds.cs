using Hicr.Engine.Analyses.Planning;
using Hicr.Messages.Mapping;

namespace Hicr.Messages.Jobs;

/// <summary>The list of the kinds of job, through which their parts go to and from Protocol Buffers.</summary>
internal static class JobKinds
{
    private static readonly JobForms Forms = new(SweepForms.Register, BootstrapForms.Register, FoldForms.Register);

    public static Proto.JobDescription ToProto(this JobDescription job)
    {
        var proto = Forms.Jobs.Write(job);
        proto.CohortHash = job.CohortHash;
        return proto;
    }

    public static JobDescription FromProto(this Proto.JobDescription proto) => Forms.Jobs.Read(proto);

    public static Proto.Outcome ToProto(this PlanOutcome outcome) => Forms.Outcomes.Write(outcome);

    public static PlanOutcome FromProto(this Proto.Outcome proto) => Forms.Outcomes.Read(proto);

    public static Proto.WorkItem ToProto(this WorkItem item)
    {
        var proto = Forms.Items.Write(item);
        proto.Key = item.Key;
        proto.Cell = item.Cell.ToProto();
        proto.OnSample = item.OnSample;
        proto.Imputation = item.Imputation;
        return proto;
    }

    public static WorkItem FromProto(this Proto.WorkItem proto)
    {
        var item = Forms.Items.Read(proto) with { OnSample = proto.OnSample, Imputation = proto.Imputation };
        if (item.Key != proto.Key)
            throw new InvalidDataException($"The item {proto.Key} comes from an incompatible version of hicr.");
        return item;
    }

    public static Proto.ItemResult ToProto(this ItemResult result)
    {
        var proto = result.IsOutdated ? new Proto.ItemResult() : Forms.Findings.Write(result.Finding);
        proto.Key = result.Key;
        proto.Evaluations = result.Evaluations;
        return proto;
    }

    /// <summary>The finding of another revision is not read, so no form has to be kept for it.</summary>
    public static ItemResult FromProto(this Proto.ItemResult proto)
    {
        var finding = WorkItem.IsCurrent(proto.Key) ? Forms.Findings.Read(proto) : new Outdated();
        return new ItemResult(proto.Key, finding, proto.Evaluations);
    }

    /// <summary>Those of a finished job's results on which this version can build.</summary>
    public static List<ItemResult> ReusableResults(this Proto.JobResults job) =>
        [.. job.Results.Select(FromProto).Where(result => !result.IsOutdated)];

    /// <summary>What a result takes on the wire or in a journal.</summary>
    public static long Bytes(this ItemResult result) => result.ToProto().CalculateSize();
}
