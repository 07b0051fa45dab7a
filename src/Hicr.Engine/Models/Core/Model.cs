using Hicr.Engine.Frame.Cohorts;
using Hicr.Engine.Numerics.Simd;

namespace Hicr.Engine.Models.Core;

/// <summary>One of the paper's models, at one shape. Optimisers, probes, curves and actors see only this.</summary>
internal abstract class Model(Layout layout)
{
    public Layout Layout => layout;

    public ModelShape Shape => layout.Shape;

    /// <summary>
    /// The linear forms in the log odds of classes 2 and up against class 1, if those depend on the covariates.
    /// </summary>
    public virtual int[][] WeightForms => [];

    /// <summary>Whether it has classes that share their base hazards, and whose weights are the same for all.</summary>
    public virtual bool IsPlainMixture => false;

    /// <summary>The model's part of the likelihood and its gradient, for one thread.</summary>
    public abstract RowRule CreateRule<T>()
        where T : struct, ILanes<T>;

    /// <summary>The same for people with paths, whose λ and Λ differ from class to class.</summary>
    public virtual RowRule CreateRuleByClass<T>()
        where T : struct, ILanes<T> => CreateRule<T>();

    /// <summary>The same model with a more accurate integral, or null if there is none.</summary>
    public virtual Model? Refined() => null;

    /// <summary>Whether a term's coefficient varies smoothly between people.</summary>
    public virtual bool Varies(int term) => false;

    /// <summary>Refuses people on whose paths a covariate changes that has a random slope here.</summary>
    public void RequireSteadySlopes(Cohort people)
    {
        foreach (var (j, covariate) in people.Covariates.Index())
        {
            if (Varies(j + 1) && people.Paths?.Changes(j) == true)
            {
                throw new InputException(
                    $"Column '{covariate.Name}' changes during somebody's follow-up. The Gaussian model cannot follow "
                        + "that, since it was fitted with a hazard ratio for it that varies between people."
                );
            }
        }
    }

    /// <summary>
    /// The standard deviation between people of each coefficient that <see cref="Varies"/>, risk by risk and term by
    /// term.
    /// </summary>
    public virtual double[] Spreads(double[] point) => [];

    /// <summary>The covariance C between people of the coefficients in that order, if they are Gaussian.</summary>
    public virtual double[][]? Covariance(double[] point) => null;

    /// <summary>
    /// Curvature to add to a parameter for its error bar, where the model has directions that no data can determine.
    /// </summary>
    public virtual double Ridge(int parameter) => 0;

    /// <summary>
    /// A random start: coefficients with the given spread, and the given rates ξ as [stratum and risk][knot].
    /// </summary>
    public abstract double[] Start(Random random, double spread, double[][] rates);

    /// <summary>A start made from a fit of the same model at a neighbouring shape.</summary>
    public abstract double[] Derive(Model source, double[] point, Move move, Random random);

    /// <summary>
    /// The ways to write the same fit that the prior tells apart, such as each choice of reference class. Each is in
    /// canonical order, and the preferred one comes first.
    /// </summary>
    public abstract IEnumerable<double[]> Relabellings(double[] point, Cohort cohort);

    /// <summary>Each class's share of the cohort (w).</summary>
    public virtual double[] ClassWeights(double[] point, Cohort cohort) => [1];

    /// <summary>The class weights of a person with standardised covariates z, before their outcome is known.</summary>
    public virtual void PersonWeights(double[] point, ReadOnlySpan<double> z, Span<double> weights) => weights[0] = 1;

    /// <summary>A person's hazards and survival at the given times, for one thread.</summary>
    /// <param name="point">The parameters.</param>
    /// <param name="times">When to evaluate.</param>
    /// <param name="latentClass">The person's class counted from 0, or null if it is unknown.</param>
    public abstract PersonHazards Hazards(double[] point, double[] times, int? latentClass = null);
}
