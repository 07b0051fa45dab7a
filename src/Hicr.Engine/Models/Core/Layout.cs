using Hicr.Engine.Numerics.Simd;

namespace Hicr.Engine.Models.Core;

/// <summary>
/// Where each parameter sits in a point: first the coefficients of the linear forms in z, then the γ of any shape
/// terms, then the model's own scalars, then the roots √ξ of the base hazards' rates, as [stratum][set][risk][knot].
/// The square root turns the bound ξ = 0 into an ordinary smooth minimum.
/// </summary>
/// <param name="Shape">The sizes.</param>
/// <param name="Forms">
/// For each linear form and term of z, the place of its coefficient, or <see cref="FixedAtZero"/>. The first L·R forms
/// are the log relative hazards β·z, as [class][risk]. Any further ones are the model's own.
/// </param>
/// <param name="FirstGamma">The place of the first γ, which is the number of the forms' coefficients.</param>
/// <param name="Scalars">How many scalars there are.</param>
/// <param name="BaseHazardSets">1 if the classes share their base hazards, otherwise L.</param>
internal sealed record Layout(ModelShape Shape, int[][] Forms, int FirstGamma, int Scalars, int BaseHazardSets)
{
    /// <summary>In a form, marks a coefficient that is no parameter.</summary>
    public const int FixedAtZero = -1;

    /// <summary>The place of the first scalar.</summary>
    public int FirstScalar { get; } = FirstGamma + Shape.ShapeTerms.Size;

    /// <summary>The first so many parameters have a unit Gaussian prior.</summary>
    public int Penalised => FirstScalar;

    /// <summary>The place of the first √ξ.</summary>
    public int FirstRate => FirstScalar + Scalars;

    /// <summary>The number of parameters (n_par).</summary>
    public int Size => FirstRateOf(Shape.Strata);

    /// <summary>The place of a stratum's first √ξ.</summary>
    public int FirstRateOf(int stratum) => FirstRate + BaseHazardSets * Shape.Risks * Shape.Basis.CountBefore(stratum);

    /// <summary>The places of the parameters that bear on the people of one stratum.</summary>
    public int[] PlacesFor(int stratum)
    {
        var rates = Enumerable.Range(FirstRateOf(stratum), FirstRateOf(stratum + 1) - FirstRateOf(stratum));
        return [.. Enumerable.Range(0, FirstRate), .. rates];
    }

    /// <summary>Which set of base hazards a class uses.</summary>
    public int SetOf(int latentClass) => BaseHazardSets == 1 ? 0 : latentClass;

    /// <summary>The coefficients γ of the shape terms.</summary>
    public double[] Gamma(double[] point) => point[FirstGamma..FirstScalar];

    /// <summary>The places of one risk's γ.</summary>
    public IEnumerable<int> GammaPlaces(int risk) =>
        Enumerable.Range(FirstGamma + Shape.ShapeTerms.FirstOf(risk), Shape.ShapeTerms.SizeOf(risk));

    /// <summary>The form of a class's log relative hazard of a risk.</summary>
    public int[] HazardForm(int latentClass, int risk) => Forms[latentClass * Shape.Risks + risk];

    /// <summary>The place of the first √ξ that a class uses for a risk.</summary>
    public int RatesOf(int latentClass, int risk, int stratum = 0) =>
        FirstRateOf(stratum) + (SetOf(latentClass) * Shape.Risks + risk) * Shape.Basis.InStratum(stratum).Count;

    /// <summary>The rates ξ of one base hazard.</summary>
    public double[] Rates(double[] point, int latentClass, int risk, int stratum = 0)
    {
        var roots = point.AsSpan(RatesOf(latentClass, risk, stratum), Shape.Basis.InStratum(stratum).Count).ToArray();
        return Array.ConvertAll(roots, root => root * root);
    }

    /// <summary>The rates ξ of all of a class's base hazards, as [stratum and risk][knot].</summary>
    public double[][] Rates(double[] point, int latentClass)
    {
        var rates = new double[Shape.Strata * Shape.Risks][];
        for (var i = 0; i < rates.Length; i++)
            rates[i] = Rates(point, latentClass, risk: i % Shape.Risks, stratum: i / Shape.Risks);
        return rates;
    }

    /// <summary>Writes the roots of such rates into a point.</summary>
    public void SetRates(double[] point, int latentClass, double[][] rates)
    {
        for (var i = 0; i < rates.Length; i++)
        {
            var first = RatesOf(latentClass, risk: i % Shape.Risks, stratum: i / Shape.Risks);
            for (var k = 0; k < rates[i].Length; k++)
                point[first + k] = Math.Sqrt(rates[i][k]);
        }
    }

    /// <summary>exp(β·z) for a class and a risk, capped as in the likelihood.</summary>
    public double RelativeHazard(double[] point, int latentClass, int risk, ReadOnlySpan<double> z)
    {
        var logRelativeHazard = Evaluate(point, HazardForm(latentClass, risk), z);
        return Math.Exp(Math.Min(logRelativeHazard, Lanes.MaxExponent));
    }

    /// <summary>The coefficients of a linear form, the fixed zeros included.</summary>
    public static double[] Coefficients(double[] point, int[] form) =>
        Array.ConvertAll(form, index => index == FixedAtZero ? 0 : point[index]);

    /// <summary>Writes a linear form's coefficients into a point, but for those that are fixed.</summary>
    public static void SetCoefficients(double[] point, int[] form, double[] coefficients)
    {
        for (var j = 0; j < form.Length; j++)
        {
            if (form[j] != FixedAtZero)
                point[form[j]] = coefficients[j];
        }
    }

    /// <summary>A linear form's value for standardised covariates, which come without the leading 1.</summary>
    public static double Evaluate(double[] point, int[] form, ReadOnlySpan<double> z)
    {
        var sum = form[0] == FixedAtZero ? 0 : point[form[0]];
        for (var j = 1; j < form.Length; j++)
            sum += form[j] == FixedAtZero ? 0 : point[form[j]] * z[j - 1];
        return sum;
    }
}
