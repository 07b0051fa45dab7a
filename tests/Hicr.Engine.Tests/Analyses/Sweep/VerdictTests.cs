using Hicr.Engine.Analyses.Planning;
using Hicr.Engine.Analyses.Results;
using Hicr.Engine.Analyses.Sweep;
using Hicr.Engine.Frame.BaseHazards;
using Hicr.Engine.Frame.Shapes;
using Hicr.Engine.Inference.Search;
using Hicr.Engine.Numerics.Optimisation;

namespace Hicr.Engine.Tests.Analyses.Sweep;

public sealed class VerdictTests
{
    private static readonly TermSet Term = new([new ShapeTerm(0, ShapeKind.Fade, 0, 0, 1)], priceOfEach: 1);
    private static readonly FitSettings Auto = new() { Shapes = "auto" };

    // One class has Ψ = 100 without terms.
    [Theory]
    [InlineData(90, 92.1, "Supported", 2.1)]
    [InlineData(90, 92, "Unsettled", 2)]
    [InlineData(90, 88, "Unsettled", -2)]
    [InlineData(90, 87.9, "Explained", -2.1)]
    [InlineData(101, 95, "None", -6)]
    public void The_verdict_follows_the_lead_with_terms_on_both_sides(
        double twoClasses,
        double oneWithTerms,
        string verdict,
        double lead
    )
    {
        var judged = Verdict.Judge(Auto, Outcome([Fit(1, 100), Fit(2, twoClasses)], [Fit(1, oneWithTerms, Term)]))!;

        Assert.Equal(verdict, $"{judged.Classes}");
        Assert.Equal(lead, judged.Lead, 1e-9);
    }

    [Fact]
    public void There_is_no_verdict_if_one_side_was_not_tried()
    {
        Assert.Null(Verdict.Judge(Auto, Outcome([Fit(2, 100), Fit(3, 90)], [])));
        Assert.Null(Verdict.Judge(Auto, Outcome([Fit(1, 100)], [Fit(1, 90, Term)])));
    }

    [Fact]
    public void Named_terms_leave_the_fits_without_them_out_of_the_contest()
    {
        var outcome = Outcome([Fit(1, 100), Fit(2, 90)], [Fit(1, 95, Term), Fit(2, 99, Term)]);

        Assert.Equal(
            new Verdict(ClassEvidence.Explained, -4),
            Verdict.Judge(Auto with { Shapes = "fade(x)" }, outcome)
        );
    }

    [Fact]
    public void In_AIC_the_same_evidence_takes_twice_the_lead()
    {
        var outcome = Outcome([Fit(1, 100), Fit(2, 98.5)], []);

        Assert.Equal(
            new Verdict(ClassEvidence.Unsettled, 3),
            Verdict.Judge(Auto with { Criterion = Criterion.Aic }, outcome)
        );
    }

    private static SweepOutcome Outcome(CellFit[] grid, CellFit[] shaped) =>
        new(grid, grid[0], null) { Shaped = shaped };

    private static CellFit Fit(int classes, double psi, TermSet? terms = null)
    {
        var cell = new Cell("latent-class", Baseline.Even, classes, Knots: 0) { Terms = terms ?? TermSet.None };
        return new CellFit(cell, new Fit(psi, -psi, [], StopReason.Converged), 100, 1, [], 1, 1);
    }
}
