using System.Runtime.InteropServices;
using System.Security.Cryptography;
using System.Text;

namespace Hicr.Engine.Frame.Cohorts;

/// <summary>The name by which results, journals and pools know a cohort.</summary>
internal static class CohortHash
{
    /// <summary>SHA-256 of every number and name, in hexadecimal.</summary>
    public static string Compute(Cohort cohort)
    {
        using var hash = IncrementalHash.CreateHash(HashAlgorithmName.SHA256);
        hash.Add<int>([cohort.Rows, cohort.Risks.Count, cohort.Covariates.Count, cohort.Entry is null ? 0 : 1]);
        hash.AddNames(cohort.Risks.Concat(cohort.Covariates.Select(covariate => covariate.Name)));
        hash.Add<int>(cohort.Outcome);
        hash.Add<double>(cohort.Time);
        hash.Add<double>(cohort.Entry);
        foreach (var (covariate, z) in cohort.Covariates.Zip(cohort.Z))
        {
            hash.Add<double>([covariate.Mean, covariate.Sd]);
            hash.Add<double>(z);
        }

        hash.AddDesign(cohort);
        return Convert.ToHexStringLower(hash.GetHashAndReset());
    }

    /// <summary>Stored results hold their cohort's hash, so a part that a cohort lacks adds nothing.</summary>
    private static void AddDesign(this IncrementalHash hash, Cohort cohort)
    {
        hash.AddNames(cohort.Covariates.Where(covariate => covariate.Changes).Select(covariate => covariate.Name));
        hash.AddPart("strata", cohort.Strata?.OfRow);
        hash.AddNames(cohort.Strata?.Names ?? []);
        hash.AddPart("frequencies", cohort.Frequencies);
        hash.AddPart("weights", cohort.SamplingWeights);
        if (cohort.Paths is { } paths)
        {
            hash.AddPart("first intervals", paths.First);
            hash.AddPart("starts", paths.Start);
            hash.AddPart("stops", paths.Stop);
            hash.AddPart("strata of intervals", paths.Strata?.OfRow);
            foreach (var z in paths.Z)
                hash.Add<double>(z);
        }

        hash.AddNames(cohort.OtherImputations.Select(other => other.Hash));
    }

    private static void AddPart<T>(this IncrementalHash hash, string name, T[]? values)
        where T : struct
    {
        if (values is null)
            return;
        hash.AddNames([name]);
        hash.Add<T>(values);
    }

    private static void AddNames(this IncrementalHash hash, IEnumerable<string> names)
    {
        foreach (var name in names)
        {
            hash.Add<int>([name.Length]);
            hash.AppendData(Encoding.UTF8.GetBytes(name));
        }
    }

    private static void Add<T>(this IncrementalHash hash, ReadOnlySpan<T> values)
        where T : struct => hash.AppendData(MemoryMarshal.AsBytes(values));
}
