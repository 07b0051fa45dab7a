using Hicr.Engine.Models.Continuous;
using Hicr.Engine.Models.Core;
using Hicr.Engine.Numerics.AutoDiff;
using Hicr.Engine.Numerics.LinearAlgebra;

namespace Hicr.Engine.Models.Gaussian;

/// <summary>
/// People's coefficients are Gaussian, with covariance C = A·Aᵀ. A is lower triangular, with a row for each risk and
/// random term. A risk's rows in one column of A make a linear form in z: its loading on that column. The covariance
/// of a person's log hazards is then K_rs = Σ_columns loading_r·loading_s.
/// </summary>
/// <param name="shape">The sizes.</param>
/// <param name="randomTerms">The terms of z whose coefficients vary between people, the frailty first.</param>
internal abstract class GaussianFamily(ModelShape shape, int[] randomTerms)
    : ContinuousModel(LayOut(shape, randomTerms))
{
    // A hundredth of the prior's curvature.
    private const double SpreadRidge = 0.01;

    protected int[] RandomTerms => randomTerms;

    /// <summary>The number of rows and of columns of A.</summary>
    protected int FactorSize => Shape.Risks * randomTerms.Length;

    /// <summary>
    /// The frailty, and every covariate that stays the same through follow-up. A random slope of one that changes
    /// would add an axis to the integral for each risk, so its hazard ratio is the same for everybody.
    /// </summary>
    public static int[] SteadyTerms(ModelShape shape) =>
        [.. Enumerable.Range(0, shape.Terms).Where(term => !shape.Changing.Contains(term - 1))];

    public override PersonHazards Hazards(double[] point, double[] times, int? latentClass = null) =>
        new GaussianHazards(this, point, times);

    public override bool Varies(int term) => randomTerms.Contains(term);

    public override double[] Spreads(double[] point) => [.. Covariance(point).Select((row, i) => Math.Sqrt(row[i]))];

    public override double[][] Covariance(double[] point)
    {
        var factor = FactorRows(point);
        var covariance = Vectors.Zeros(factor.Count, factor.Count);
        for (var a = 0; a < factor.Count; a++)
        {
            for (var b = 0; b < factor.Count; b++)
            {
                var sharedColumns = Math.Min(factor[a].Length, factor[b].Length);
                for (var column = 0; column < sharedColumns; column++)
                    covariance[a][b] += factor[a][column] * factor[b][column];
            }
        }
        return covariance;
    }

    /// <summary>
    /// K_rs = z·C^rs·z is blind to the antisymmetric part of the block C^rs between two risks, and so is the prior.
    /// A small ridge on A lets the rest have error bars.
    /// </summary>
    public override double Ridge(int parameter)
    {
        var hasBlindDirections = randomTerms.Length > 1 && Shape.Risks > 1;
        var isSpread = parameter >= FirstSpread && parameter < Layout.FirstGamma;
        return hasBlindDirections && isSpread ? SpreadRidge : 0;
    }

    /// <summary>One risk's part of a list that has an entry for each of the spread forms.</summary>
    public TItem[] Loadings<TItem>(TItem[] all, int risk)
    {
        // Risk s has (s + 1)·randomTerms loadings.
        var first = risk * (risk + 1) / 2 * randomTerms.Length;
        var count = (risk + 1) * randomTerms.Length;
        return all[first..(first + count)];
    }

    /// <summary>K_rs, the covariance of a row's log hazards of two risks.</summary>
    protected Variable LogHazardCovariance(RowVariables row, int r, int s) =>
        Variable.Dot(Loadings(row.Spread, r), Loadings(row.Spread, s));

    /// <summary>The columns of A, each from the diagonal down.</summary>
    protected override IEnumerable<int[]> SignGroups()
    {
        for (var column = 0; column < FactorSize; column++)
        {
            var places = new List<int>();
            for (var row = column; row < FactorSize; row++)
            {
                var (risk, place) = Math.DivRem(row, randomTerms.Length);
                places.Add(Loadings(SpreadForms, risk)[column][randomTerms[place]]);
            }
            yield return [.. places];
        }
    }

    /// <summary>The slopes, and then each risk's loadings on the columns of A that reach its rows.</summary>
    private static Layout LayOut(ModelShape shape, int[] randomTerms)
    {
        var numbering = new FormNumbering(shape);
        var forms = numbering.Hazards(hasFrailty: _ => false).ToList();
        for (var risk = 0; risk < shape.Risks; risk++)
        {
            var firstRow = risk * randomTerms.Length;
            for (var column = 0; column < firstRow + randomTerms.Length; column++)
            {
                // A is lower triangular, so a column begins at its diagonal.
                var reached = randomTerms[Math.Max(0, column - firstRow)..];
                forms.Add(numbering.Next(term => reached.Contains(term)));
            }
        }
        return numbering.ToLayout([.. forms], baseHazardSets: 1);
    }

    /// <summary>A's rows for every risk and term, with zeros for the terms that do not vary.</summary>
    private List<double[]> FactorRows(double[] point)
    {
        var rows = new List<double[]>();
        for (var risk = 0; risk < Shape.Risks; risk++)
        {
            var columns = Array.ConvertAll(Loadings(SpreadForms, risk), form => Layout.Coefficients(point, form));
            for (var term = 0; term < Shape.Terms; term++)
                rows.Add(Array.ConvertAll(columns, column => column[term]));
        }
        return rows;
    }
}
