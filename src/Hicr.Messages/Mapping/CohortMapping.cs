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
            Columns = { cohort.Covariates.Zip(cohort.Z, (one, z) => new Proto.Column
                    {
                        Name = one.Name,
                        Mean = one.Mean,
                        Sd = one.Sd,
                        Z = { z },
                    }) },
        };

    /// <summary>The kernel indexes without bounds checks, so nothing misshapen may pass. No message quotes a value.</summary>
    /// <exception cref="InvalidDataException">The cohort is misshapen, or is not the one that <paramref name="hash"/> names.</exception>
    public static Cohort FromProto(this Proto.Cohort proto, string hash)
    {
        var rows = proto.Time.Count;
        Require(rows > 0 && proto.Risks.Count > 0, "has no rows or no risks");
        Require(
            proto.Outcome.Count == rows
                && (proto.Entry.Count == 0 || proto.Entry.Count == rows)
                && proto.Columns.All(column => column.Z.Count == rows),
            "has columns of different lengths"
        );
        Require(
            proto.Time.Concat(proto.Entry).All(time => double.IsFinite(time) && time >= 0),
            "has a time that is negative or not finite"
        );
        Require(proto.Entry.Zip(proto.Time).All(times => times.First <= times.Second), "has an entry after its exit");
        Require(
            proto.Outcome.All(outcome => outcome >= 0 && outcome <= proto.Risks.Count),
            "has an outcome that is none of its risks"
        );
        Require(
            proto.Columns.All(column =>
                double.IsFinite(column.Mean)
                && double.IsFinite(column.Sd)
                && column.Sd > 0
                && column.Z.All(double.IsFinite)
            ),
            "has a covariate that is not finite"
        );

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

    private static void Require(bool holds, string fault)
    {
        if (!holds)
            throw new InvalidDataException($"The cohort {fault}.");
    }
}
