using Google.Protobuf.Collections;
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
            StratumNames = { cohort.Strata?.Names ?? [] },
            Strata = { cohort.Strata?.OfRow ?? [] },
            Frequencies = { cohort.Frequencies ?? [] },
            SamplingWeights = { cohort.SamplingWeights ?? [] },
            Paths = cohort.Paths is null ? null : ToProto(cohort.Paths),
            OtherImputations = { cohort.OtherImputations.Select(ToProto) },
        };

    /// <exception cref="InvalidDataException">
    /// The cohort is misshapen, or is not the one that the hash names.
    /// </exception>
    public static Cohort FromProto(this Proto.Cohort proto, string hash)
    {
        var cohort = Read(proto);
        CohortShape.Check(cohort);
        return cohort.Hash == hash ? cohort : throw new InvalidDataException("The cohort does not match its hash.");
    }

    private static Cohort Read(Proto.Cohort proto)
    {
        double[][] z = [.. proto.Columns.Select(column => column.Z.ToArray())];
        Covariate[] covariates = [.. proto.Columns.Select(ToCovariate)];
        Strata? StrataOf(IEnumerable<int> rows) =>
            proto.StratumNames.Count == 0 ? null : new([.. proto.StratumNames], [.. rows]);

        return new Cohort(
            [.. proto.Time],
            [.. proto.Outcome],
            z,
            [.. proto.Risks],
            covariates,
            UnlessEmpty(proto.Entry)
        )
        {
            Strata = StrataOf(proto.Strata),
            Frequencies = UnlessEmpty(proto.Frequencies),
            SamplingWeights = UnlessEmpty(proto.SamplingWeights),
            Paths = proto.Paths is { } paths
                ? new Paths(
                    [.. paths.First],
                    [.. paths.Start],
                    [.. paths.Stop],
                    paths.Z.FromProto(),
                    StrataOf(paths.Strata)
                )
                : null,
            OtherImputations = [.. proto.OtherImputations.Select(Read)],
        };
    }

    private static double[]? UnlessEmpty(RepeatedField<double> values) => values.Count == 0 ? null : [.. values];

    private static Proto.Paths ToProto(Paths paths) =>
        new()
        {
            First = { paths.First },
            Start = { paths.Start },
            Stop = { paths.Stop },
            Z = { paths.Z.ToProto() },
            Strata = { paths.Strata?.OfRow ?? [] },
        };

    private static Proto.Column ToColumn(Covariate covariate, double[] z) =>
        new()
        {
            Name = covariate.Name,
            Mean = covariate.Mean,
            Sd = covariate.Sd,
            Changes = covariate.Changes,
            Z = { z },
        };

    private static Covariate ToCovariate(Proto.Column column) =>
        new(column.Name, column.Mean, column.Sd) { Changes = column.Changes };
}
