using Hicr.Engine.Frame.Cohorts;

namespace Hicr.Messages.Mapping;

/// <summary>A cohort, to and from Protocol Buffers. Every double keeps its bits.</summary>
internal static class CohortMapping
{
    public static Proto.Cohort ToProto(this Cohort cohort) =>
        new()
        {
            Time = { cohort.Time },
            Entry = { cohort.Entry ?? [] },
            Outcome = { cohort.Outcome },
            Risks = { cohort.Risks },
            Columns = { cohort.Covariates.Zip(cohort.Z, ToColumn) },
        };

    /// <exception cref="InvalidDataException">
    /// The cohort is misshapen, or is not the one that the hash names.
    /// </exception>
    public static Cohort FromProto(this Proto.Cohort proto, string hash)
    {
        Check(proto);
        var cohort = new Cohort(
            [.. proto.Time],
            [.. proto.Outcome],
            [.. proto.Columns.Select(column => column.Z.ToArray())],
            [.. proto.Risks],
            [.. proto.Columns.Select(column => new Covariate(column.Name, column.Mean, column.Sd))],
            proto.Entry.Count == 0 ? null : [.. proto.Entry]
        );
        Require(cohort.Hash == hash, "does not match its hash");
        return cohort;
    }

    private static Proto.Column ToColumn(Covariate covariate, double[] z) =>
        new()
        {
            Name = covariate.Name,
            Mean = covariate.Mean,
            Sd = covariate.Sd,
            Z = { z },
        };

    /// <summary>
    /// The kernel indexes without bounds checks, so nothing misshapen may pass. No message quotes a value.
    /// </summary>
    private static void Check(Proto.Cohort proto)
    {
        var rows = proto.Time.Count;
        var risks = proto.Risks.Count;
        Require(rows > 0 && risks > 0, "has no rows or no risks");

        List<int> lengths = [proto.Outcome.Count, .. proto.Columns.Select(column => column.Z.Count)];
        if (proto.Entry.Count > 0)
            lengths.Add(proto.Entry.Count);
        Require(lengths.All(length => length == rows), "has columns of different lengths");

        Require(proto.Time.All(IsTime) && proto.Entry.All(IsTime), "has a time that is negative or not finite");
        for (var row = 0; row < proto.Entry.Count; row++)
            Require(proto.Entry[row] <= proto.Time[row], "has an entry after its exit");
        Require(
            proto.Outcome.All(outcome => outcome >= 0 && outcome <= risks),
            "has an outcome that is none of its risks"
        );
        Require(proto.Columns.All(IsFinite), "has a covariate that is not finite");
    }

    private static bool IsTime(double time) => double.IsFinite(time) && time >= 0;

    private static bool IsFinite(Proto.Column column) =>
        double.IsFinite(column.Mean) && double.IsFinite(column.Sd) && column.Sd > 0 && column.Z.All(double.IsFinite);

    private static void Require(bool holds, string fault)
    {
        if (!holds)
            throw new InvalidDataException($"The cohort {fault}.");
    }
}
