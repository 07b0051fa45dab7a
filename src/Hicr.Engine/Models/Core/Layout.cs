namespace Hicr.Engine.Models.Core;

/// <summary>
/// Where each parameter sits in a point: first the coefficients of the linear forms in z, then the model's own scalars,
/// then √ξ as [set][risk][knot]. The square root turns the bound ξ = 0 into an ordinary smooth minimum.
/// </summary>
/// <param name="Shape">The sizes.</param>
/// <param name="Forms">
/// For each linear form and term of z, its parameter, or −1 where it is fixed at 0. The first L·R forms are the log
/// relative hazards β·z, as [class][risk]; any further ones are the model's own.
/// </param>
/// <param name="Penalised">The first so many parameters have a unit Gaussian prior.</param>
/// <param name="FirstScalar">The place of the first scalar.</param>
/// <param name="Scalars">How many scalars there are.</param>
/// <param name="BaseHazardSets">1 if the classes share their base hazards, otherwise L.</param>
internal sealed record Layout(
    ModelShape Shape,
    int[][] Forms,
    int Penalised,
    int FirstScalar,
    int Scalars,
    int BaseHazardSets
)
{
    public int FirstRate { get; } = FirstScalar + Scalars;

    /// <summary>The number of parameters (n_par).</summary>
    public int Size { get; } = FirstScalar + Scalars + BaseHazardSets * Shape.Risks * Shape.Basis.Count;

    public int[] HazardForm(int latentClass, int risk) => Forms[latentClass * Shape.Risks + risk];

    /// <summary>The place of the first √ξ that a class uses for a risk.</summary>
    public int RatesOf(int latentClass, int risk) =>
        FirstRate + ((BaseHazardSets == 1 ? 0 : latentClass) * Shape.Risks + risk) * Shape.Basis.Count;

    /// <summary>The rates ξ of one base hazard.</summary>
    public double[] Rates(double[] point, int latentClass, int risk) =>
        Array.ConvertAll(point.AsSpan(RatesOf(latentClass, risk), Shape.Basis.Count).ToArray(), root => root * root);

    /// <summary>The coefficients of a linear form, the fixed zeros included.</summary>
    public static double[] Coefficients(double[] point, int[] form) =>
        Array.ConvertAll(form, index => index < 0 ? 0 : point[index]);

    /// <summary>A linear form's value for standardised covariates, which come without the leading 1.</summary>
    public static double Evaluate(double[] point, int[] form, ReadOnlySpan<double> z)
    {
        var sum = form[0] < 0 ? 0 : point[form[0]];
        for (var j = 1; j < form.Length; j++)
            sum += form[j] < 0 ? 0 : point[form[j]] * z[j - 1];
        return sum;
    }
}
