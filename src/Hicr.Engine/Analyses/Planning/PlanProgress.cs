namespace Hicr.Engine.Analyses.Planning;

/// <summary>How far a plan has come. Costs are in the units of <see cref="WorkItem.Cost"/>.</summary>
/// <param name="Stage">What is being done now.</param>
/// <param name="ItemsDone">Items of this plan that have a result, the reused ones included.</param>
/// <param name="ItemsReused">Those among them whose result was there before the plan began.</param>
/// <param name="CostComputed">The cost of the items that were not reused.</param>
/// <param name="CostReused">The cost of the items that were.</param>
/// <param name="CostLeft">An estimate of the cost of what remains.</param>
/// <param name="ItemsOutdated">Items of the stage it began in that another revision had already computed.</param>
internal sealed record PlanProgress(
    string Stage,
    int ItemsDone,
    int ItemsReused,
    double CostComputed,
    double CostReused,
    double CostLeft,
    int ItemsOutdated = 0
);
