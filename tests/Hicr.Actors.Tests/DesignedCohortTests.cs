using Hicr.Engine.Frame.Cohorts;
using Hicr.Engine.Frame.Simulation;
using Hicr.Messages.Mapping;
using Hicr.Testing;
using Proto = Hicr.Messages.Proto;

namespace Hicr.Actors.Tests;

/// <summary>A cohort with intervals, strata, weights and imputations, as it crosses the wire.</summary>
public sealed class DesignedCohortTests
{
    private static readonly Cohort Sample = Simulated.Draw(
        StudyDesigns.All["intervals"] with
        {
            Rows = 60,
            Strata = [1, 2],
            Subcohort = 0.8,
        },
        seed: 1
    );
    private static readonly Cohort Counted = Sample with
    {
        Frequencies = [.. Sample.Time.Select((_, row) => 1.0 + row % 3)],
    };
    private static readonly Cohort Cohort = Counted with { OtherImputations = [Counted] };

    private static readonly Dictionary<string, (Action<Proto.Cohort> Damage, string Reason)> Faults = new()
    {
        ["stratum"] = (cohort => cohort.Strata[0] = 2, "a stratum that it does not name"),
        ["stratum of an interval"] = (cohort => cohort.Paths.Strata[0] = -1, "a stratum that it does not name"),
        ["weight"] = (cohort => cohort.SamplingWeights[0] = 0, "a weight that is not positive"),
        ["short weights"] = (cohort => cohort.SamplingWeights.RemoveAt(0), "different lengths"),
        ["first interval"] = (cohort => cohort.Paths.First[1] = 9999, "not its people's"),
        ["short path"] = (cohort => cohort.Paths.Z[0].Values.RemoveAt(0), "different lengths"),
        ["stop"] = (cohort => cohort.Paths.Stop[^1] += 1, "out of order"),
        ["frequency"] = (cohort => cohort.Frequencies[0] = 7, "not alike"),
        ["nested imputation"] = (
            cohort => cohort.OtherImputations[0].OtherImputations.Add(Counted.ToProto()),
            "not alike"
        ),
        ["other weight"] = (cohort => cohort.SamplingWeights[0] += 1, "hash"),
        ["other stratum"] = (cohort => cohort.Paths.Strata[0] ^= 1, "hash"),
        ["other path"] = (cohort => cohort.Paths.Z[0].Values[^1] += 1, "hash"),
        ["other imputation"] = (cohort => cohort.OtherImputations[0].Columns[1].Z[0] += 1, "hash"),
    };

    public static TheoryData<string> FaultNames => [.. Faults.Keys];

    [Fact]
    public void It_comes_back_whole() =>
        Assert.Equal(Cohort.ToProto(), Cohort.ToProto().FromProto(Cohort.Hash).ToProto());

    [Theory]
    [MemberData(nameof(FaultNames))]
    public void A_misshapen_or_altered_one_is_refused(string fault)
    {
        var proto = Cohort.ToProto();
        Faults[fault].Damage(proto);

        var error = Assert.Throws<InvalidDataException>(() => proto.FromProto(Cohort.Hash));
        Assert.Contains(Faults[fault].Reason, error.Message);
    }
}
