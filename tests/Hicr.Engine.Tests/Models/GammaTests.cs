using Hicr.Engine.Models.Core;
using Hicr.Engine.Models.GammaFrailty;
using Hicr.Engine.Tests.Models.Likelihood;
using MathNet.Numerics.Distributions;
using MathNet.Numerics.Integration;

namespace Hicr.Engine.Tests.Models;

public sealed class GammaTests
{
    [Fact]
    public void The_closed_form_matches_numerical_integration() =>
        RandomCase
            .Generator("gamma-frailty")
            .Check(15, one =>
            {
                var (cohort, objective, point) = (one with { Rows = 20 }).Build();
                var (model, basis) = ((GammaFrailtyModel)objective.Model, objective.Design.Basis);
                for (var r = 0; r < one.Risks; r++)
                    point[model.Layout.Forms[one.Risks + r][0]] = 0.4 * (r + 1);

                double expected = 0;
                for (var i = 0; i < cohort.Rows; i++)
                {
                    for (var r = 0; r < one.Risks; r++)
                    {
                        var (rates, shape) = (model.Layout.Rates(point, 0, r), Math.Pow(0.4 * (r + 1), -2));
                        var relative = Math.Exp(
                            Layout.Evaluate(
                                point,
                                model.Layout.HazardForm(0, r),
                                [.. cohort.Z.Select(column => column[i])]
                            )
                        );
                        expected += Math.Log(
                            Mean(cohort.Time[i], cohort.Outcome[i] == r + 1) / Mean(cohort.Entry?[i] ?? 0, false)
                        );

                        // Over the log of the frailty, where the integrand is smooth.
                        double Mean(double time, bool happened)
                        {
                            var (hazard, cumulative) = (
                                basis.Hazard(rates, time) * relative,
                                basis.CumulativeHazard(rates, time) * relative
                            );
                            return NewtonCotesTrapeziumRule.IntegrateComposite(
                                u =>
                                    Math.Exp(Gamma.PDFLn(shape, shape, Math.Exp(u)) + u - Math.Exp(u) * cumulative)
                                    * (happened ? Math.Exp(u) * hazard : 1),
                                -45,
                                5,
                                500
                            );
                        }
                    }
                }

                Assert.Equal(expected, objective.Penalty(point) - objective.Evaluate(point, []), 1e-8);
            });
}
