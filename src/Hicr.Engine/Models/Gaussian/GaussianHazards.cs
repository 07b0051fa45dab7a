using Hicr.Engine.Frame.Cohorts;
using Hicr.Engine.Models.Core;
using Hicr.Engine.Numerics.LinearAlgebra;

namespace Hicr.Engine.Models.Gaussian;

/// <summary>
/// A person's curves from their <see cref="CloudMeans"/>. Survival is the mean of S, and a risk's density is the mean
/// of λ_r·exp(u_r)·S. The crude curves take all risks together, and the decontaminated ones take each alone.
/// </summary>
internal sealed class GaussianHazards : PersonHazards
{
    private readonly double[] point;
    private readonly int risks;
    private readonly int[][] hazardForms;
    private readonly int[][][] loadingForms;

    // Each risk's loadings for the person in hand.
    private readonly double[][] loadings;

    public GaussianHazards(GaussianFamily model, double[] point, double[] times)
        : base(model.Layout, point, times)
    {
        this.point = point;
        risks = model.Shape.Risks;
        hazardForms = model.Layout.Forms[..risks];
        Means = new double[risks];
        Covariance = Vectors.Zeros(risks, risks);
        Cloud = new CloudMeans(risks, Base.PaddedTimes);

        loadingForms = new int[risks][][];
        loadings = new double[risks][];
        for (var r = 0; r < risks; r++)
        {
            loadingForms[r] = model.Loadings(model.SpreadForms, r);
            loadings[r] = new double[loadingForms[r].Length];
        }
    }

    /// <summary>The means of the log relative hazards u of the person in hand.</summary>
    public double[] Means { get; }

    /// <summary>The lower triangle of their covariance K.</summary>
    public double[][] Covariance { get; }

    public CloudMeans Cloud { get; }

    /// <summary>Fills the curves to first order, from the same person's at a point that is very near.</summary>
    public void EvaluateNear(CloudTangents tangents, Profile person)
    {
        Base.SetPerson(person);
        FindMeansAndCovariance(person.Z);
        tangents.Extrapolate(this);
        ReadCloud();
    }

    protected override void FillCurves(ReadOnlySpan<double> z)
    {
        FindMeansAndCovariance(z);
        Cloud.Compute(Means, Covariance, Base.CumulativeHazards);
        ReadCloud();
    }

    private void FindMeansAndCovariance(ReadOnlySpan<double> z)
    {
        for (var r = 0; r < risks; r++)
        {
            Means[r] = Layout.Evaluate(point, hazardForms[r], z);
            for (var column = 0; column < loadings[r].Length; column++)
                loadings[r][column] = Layout.Evaluate(point, loadingForms[r][column], z);
            for (var s = 0; s <= r; s++)
                Covariance[r][s] = Vectors.Dot(loadings[s], loadings[r]);
        }
    }

    private void ReadCloud()
    {
        ReadSurvival(row: 0, Survival);
        for (var r = 0; r < risks; r++)
        {
            var baseHazard = Base.Hazards.AsSpan(Base.Row(latentClass: 0, r), Survival.Length);
            ReadSurvival(Cloud.SurvivalAlone(r), DecontaminatedSurvival[r]);
            Vectors.Multiply(baseHazard, Cloud.Values.AsSpan(Cloud.Events(r)), EventDensity[r]);
            Vectors.Multiply(baseHazard, Cloud.Values.AsSpan(Cloud.EventsAlone(r)), DecontaminatedDensity[r]);
        }
    }

    private void ReadSurvival(int row, double[] survival)
    {
        for (var t = 0; t < survival.Length; t++)
            survival[t] = double.MinNative(Cloud.Values[row + t], 1);
    }
}
