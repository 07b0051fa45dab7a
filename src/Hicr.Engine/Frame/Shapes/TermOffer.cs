using Hicr.Engine.Frame.Cohorts;

namespace Hicr.Engine.Frame.Shapes;

/// <summary>The terms that a model may choose from.</summary>
/// <param name="Slots">Each risk, kind and covariates that has a term of some size.</param>
/// <param name="AreNamed">Whether the user named them. A model then has them all, and chooses only their sizes.</param>
internal sealed record TermOffer(IReadOnlyList<ShapeTerm> Slots, bool AreNamed)
{
    /// <summary>Pairs are offered among so many covariates, since their number grows with the square.</summary>
    public const int MostPairedCovariates = 12;

    /// <summary>log M for picking a term from the M on offer. Nothing was picked if the user named them.</summary>
    public double PriceOfEach => AreNamed ? 0 : Math.Log(Math.Max(1, Slots.Count));

    /// <param name="library">The cohort's terms.</param>
    /// <param name="shapes">What --shapes was given, other than none.</param>
    /// <exception cref="InputException">A named term does not exist.</exception>
    public static TermOffer Create(TermLibrary library, string shapes)
    {
        var areNamed = ShapeList.NamesTerms(shapes);
        var slots = areNamed ? ShapeList.Parse(shapes, library) : EverySlot(library);
        var risks = Enumerable.Range(0, library.Cohort.Risks.Count);
        return new TermOffer([.. risks.SelectMany(risk => slots.Select(slot => slot with { Risk = risk }))], areNamed);
    }

    /// <summary>The covariates among which pairs are offered, in their own order: all, or else the strongest.</summary>
    public static int[] PairedCovariates(Cohort cohort)
    {
        var covariates = Enumerable.Range(0, cohort.Covariates.Count);
        if (cohort.Covariates.Count <= MostPairedCovariates)
            return [.. covariates];
        return [.. covariates.OrderByDescending(j => Strength(cohort.Intervals, j)).Take(MostPairedCovariates).Order()];
    }

    private static List<ShapeTerm> EverySlot(TermLibrary library)
    {
        List<ShapeTerm> slots = [];
        for (var j = 0; j < library.Cohort.Covariates.Count; j++)
        {
            slots.Add(new ShapeTerm(0, ShapeKind.Curve, j, j, 0));
            slots.Add(new ShapeTerm(0, ShapeKind.Fade, j, j, 0));
        }

        var paired = PairedCovariates(library.Cohort);
        foreach (var j in paired)
            slots.AddRange(paired.Where(k => k > j).Select(k => new ShapeTerm(0, ShapeKind.Pair, j, k, 0)));
        return slots.FindAll(slot => library.SizesOf(slot).Any());
    }

    /// <summary>
    /// Σ over the risks of events·(mean z among the events − mean z over the time at risk)², which is the score test
    /// of the covariate alone under constant hazards. It needs no fit, so every model gets the same offer.
    /// </summary>
    private static double Strength(Cohort cohort, int covariate)
    {
        var z = cohort.Z[covariate];
        var sumsByOutcome = new double[cohort.Risks.Count + 1];
        var eventsByOutcome = new double[cohort.Risks.Count + 1];
        double timeAtRisk = 0;
        double sumOverTime = 0;
        for (var row = 0; row < cohort.Rows; row++)
        {
            var weight = cohort.WeightOf(row);
            var time = weight * (cohort.Time[row] - (cohort.Entry?[row] ?? 0));
            timeAtRisk += time;
            sumOverTime += time * z[row];
            sumsByOutcome[cohort.Outcome[row]] += weight * z[row];
            eventsByOutcome[cohort.Outcome[row]] += weight;
        }

        double strength = 0;
        foreach (var (risk, events) in eventsByOutcome[1..].Index())
        {
            var excess = sumsByOutcome[risk + 1] - events * sumOverTime / timeAtRisk;
            strength += excess * excess / Math.Max(1, events);
        }

        return strength;
    }
}
