using Hicr.Engine;
using Hicr.Engine.Analyses.Planning;
using Hicr.Engine.Frame.Cohorts;

namespace Hicr.Messages;

/// <summary>All that an item's result depends on besides the item. Results are reusable within one context.</summary>
internal sealed record ItemContext(string CohortHash, ItemSettings Settings);

/// <summary>
/// What a job computes, with one subtype for each kind. It names the cohort and holds none of its rows.
/// </summary>
internal abstract record JobDescription(string CohortHash)
{
    public abstract ItemContext Context { get; }

    public abstract Plan CreatePlan();

    /// <summary>Refuses a job that cannot be run on its cohort. A pool calls this on whatever it is sent.</summary>
    /// <exception cref="InputException">It says why.</exception>
    public abstract void Check(Cohort cohort);
}
