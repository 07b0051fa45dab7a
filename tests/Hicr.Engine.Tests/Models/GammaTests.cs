using Hicr.Engine.Frame.Cohorts;
using Hicr.Engine.Models.Core;
using Hicr.Engine.Tests.Models.Likelihood;
using MathNet.Numerics.Distributions;
using MathNet.Numerics.Integration;

namespace Hicr.Engine.Tests.Models;

/// <summary>The gamma frailty model's likelihood, against an integral over each person's frailty.</summary>
public sealed class GammaTests
{
    [Fact]
    public void The_closed_form_matches_numerical_integration() =>
        RandomCase.Generator("gamma-frailty").Check(15, AssertMatchesIntegral);

    private static void AssertMatchesIntegral(RandomCase sample)
    {
        var (cohort, objective, point) = (sample with { Rows = 20 }).Build();
        var model = objective.Model;

        // The forms after the hazards' own hold each risk's spread.
        for (var risk = 0; risk < sample.Risks; risk++)
            point[model.Layout.Forms[sample.Risks + risk][0]] = FrailtySd(risk);

        double expected = 0;
        for (var row = 0; row < cohort.Rows; row++)
        {
            for (var risk = 0; risk < sample.Risks; risk++)
                expected += LogLikelihood(model, point, cohort, row, risk);
        }

        Assert.Equal(expected, objective.Penalty(point) - objective.Evaluate(point, []), 1e-8);
    }

    private static double FrailtySd(int risk) => 0.4 * (risk + 1);

    /// <summary>One person's term for one risk, given that they survived to their entry.</summary>
    private static double LogLikelihood(Model model, double[] point, Cohort cohort, int row, int risk)
    {
        var basis = model.Shape.Basis;
        var rates = model.Layout.Rates(point, 0, risk);
        var z = Array.ConvertAll(cohort.Z, column => column[row]);
        var relativeHazard = Math.Exp(Layout.Evaluate(point, model.Layout.HazardForm(0, risk), z));
        var hazard = relativeHazard * basis.Hazard(rates, cohort.Time[row]);
        var cumulativeAtExit = relativeHazard * basis.CumulativeHazard(rates, cohort.Time[row]);
        var cumulativeAtEntry = relativeHazard * basis.CumulativeHazard(rates, cohort.Entry?[row] ?? 0);
        var hadEvent = cohort.Outcome[row] == risk + 1;

        var atExit = MeanOverFrailty(risk, frailty =>
            Math.Exp(-frailty * cumulativeAtExit) * (hadEvent ? frailty * hazard : 1)
        );
        var atEntry = MeanOverFrailty(risk, frailty => Math.Exp(-frailty * cumulativeAtEntry));
        return Math.Log(atExit / atEntry);
    }

    /// <summary>The mean over a gamma frailty of mean 1, integrated on the log scale, where it is smooth.</summary>
    private static double MeanOverFrailty(int risk, Func<double, double> function)
    {
        var shape = Math.Pow(FrailtySd(risk), -2);
        return NewtonCotesTrapeziumRule.IntegrateComposite(Integrand, -45, 5, numberOfPartitions: 500);

        double Integrand(double logFrailty)
        {
            var frailty = Math.Exp(logFrailty);
            var density = Math.Exp(Gamma.PDFLn(shape, shape, frailty) + logFrailty);
            return density * function(frailty);
        }
    }
}
