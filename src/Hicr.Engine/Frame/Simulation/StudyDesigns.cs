namespace Hicr.Engine.Frame.Simulation;

/// <summary>For each way of designing a study, the paper's table1-b as that would record it.</summary>
internal static class StudyDesigns
{
    private static readonly CohortDesign Population = PaperDesigns.Find("table1-b")!;

    public static IReadOnlyDictionary<string, CohortDesign> All { get; } =
        new Dictionary<string, CohortDesign>
        {
            ["intervals"] = Population with { Visits = new VisitDesign(Every: 2), EndOfTrial = 20 },
            ["strata"] = Population with { Strata = [0.5, 1, 2], Rows = 3000 },
            ["frequency"] = Population with { RoundTo = 0.1, EndOfTrial = 20, Rows = 50_000 },
            ["case-cohort"] = RareDisease(),
            ["imputations"] = Population with { Imputations = new ImputationDesign(Count: 10, Missing: 0.2) },
            ["dates"] = Population with { FirstYear = 1970, EndOfTrial = 30 },
        };

    /// <summary>A case-cohort study pays only if cases are few.</summary>
    private static CohortDesign RareDisease() =>
        Population with
        {
            Risks = [new RiskDesign(Rate: 0.002), new RiskDesign(Rate: 0.02)],
            Rows = 20_000,
            EndOfTrial = 20,
            Subcohort = 0.1,
        };
}
