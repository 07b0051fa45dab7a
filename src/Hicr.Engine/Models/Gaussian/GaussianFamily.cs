using Hicr.Engine.Models.Continuous;
using Hicr.Engine.Models.Core;
using Hicr.Engine.Numerics.AutoDiff;

namespace Hicr.Engine.Models.Gaussian;

/// <summary>
/// People's coefficients are Gaussian, with covariance C = A·Aᵀ and A lower triangular. Each column of A gives each risk a linear
/// form, its loading, and the covariance K of a person's log hazards is the sum over columns of the loadings' products.
/// </summary>
/// <param name="shape">The sizes.</param>
/// <param name="randomTerms">How many of each risk's coefficients vary between people, the frailty first.</param>
internal abstract class GaussianFamily(ModelShape shape, int randomTerms)
    : ContinuousModel(
        LayOut(shape, numbering =>
            from risk in Enumerable.Range(0, shape.Risks)
            from column in Enumerable.Range(0, (risk + 1) * randomTerms)
            select numbering.Next(term => term < randomTerms && risk * randomTerms + term >= column)
        )
    )
{
    protected int RandomTerms => randomTerms;

    protected override IEnumerable<int[]> SignGroups =>
        Enumerable
            .Range(0, Shape.Risks * randomTerms)
            .Select(column =>
                Enumerable.Range(column, Shape.Risks * randomTerms - column).Select(row => Place(row, column)).ToArray()
            );

    public override PersonHazards Hazards(double[] point, double[] times, int? latentClass = null) =>
        new GaussianHazards(this, point, times);

    public override bool Varies(int term) => term < randomTerms;

    public override double[] Spreads(double[] point) => [.. Covariance(point).Select((row, i) => Math.Sqrt(row[i]))];

    public override double[][] Covariance(double[] point)
    {
        double[][] factor =
        [
            .. from risk in Enumerable.Range(0, Shape.Risks)
            from term in Enumerable.Range(0, Shape.Terms)
            select Loadings(Layout.Forms[Shape.Risks..], risk)
                .Select(form => form[term] < 0 ? 0 : point[form[term]])
                .ToArray(),
        ];
        return [.. factor.Select(row => factor.Select(other => row.Zip(other, (x, y) => x * y).Sum()).ToArray())];
    }

    /// <summary>
    /// z·C^rs·z is blind to the antisymmetric part of a block between two risks, and so is the prior. A hundredth of the prior's
    /// curvature lets the rest have error bars.
    /// </summary>
    public override double Ridge(int parameter) =>
        randomTerms > 1
        && Shape.Risks > 1
        && parameter >= Shape.Risks * Shape.Covariates
        && parameter < Layout.FirstRate
            ? 0.01
            : 0;

    /// <summary>One risk's share of a list that has an entry for each loading.</summary>
    public TItem[] Loadings<TItem>(TItem[] all, int risk) =>
        all[(risk * (risk + 1) / 2 * randomTerms)..((risk + 1) * (risk + 2) / 2 * randomTerms)];

    /// <summary>K_rs.</summary>
    protected Term Covariance(RowTerms row, int r, int s) => Term.Dot(Loadings(row.Spread, r), Loadings(row.Spread, s));

    private int Place(int row, int column) =>
        Loadings(Layout.Forms[Shape.Risks..], row / randomTerms)[column][row % randomTerms];
}
