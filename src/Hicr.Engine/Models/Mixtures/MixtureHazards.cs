using System.Numerics.Tensors;
using Hicr.Engine.Vectors;

namespace Hicr.Engine.Models.Mixtures;

/// <summary>A person's curves as weighted sums over the classes.</summary>
internal sealed class MixtureHazards(MixtureModel model, double[] point, double[] times, int? latentClass)
    : PersonHazards(model.Layout, point, times)
{
    private readonly double[] weights = new double[model.Shape.Classes], relativeHazards = new double[model.Shape.Risks];
    private readonly double[] classSurvival = new double[times.Length], riskSurvival = new double[times.Length], scratch = new double[times.Length];
    private readonly double[] parameters = point;

    public override void Evaluate(ReadOnlySpan<double> z)
    {
        model.PersonWeights(parameters, z, weights);
        Array.Clear(Survival);
        for (var r = 0; r < relativeHazards.Length; r++)
        {
            Array.Clear(EventDensity[r]);
            Array.Clear(DecontaminatedSurvival[r]);
            Array.Clear(DecontaminatedDensity[r]);
        }

        for (var l = 0; l < weights.Length; l++)
        {
            if (latentClass is null || latentClass == l)
                AddClass(l, latentClass is null ? weights[l] : 1, z);
        }
    }

    private void AddClass(int l, double weight, ReadOnlySpan<double> z)
    {
        Array.Fill(classSurvival, weight);
        for (var r = 0; r < relativeHazards.Length; r++)
        {
            relativeHazards[r] = Math.Exp(Math.Min(Layout.Evaluate(parameters, model.Layout.HazardForm(l, r), z), Lanes.MaxExponent));
            TensorPrimitives.Multiply(BaseCumulativeHazard[l][r], -relativeHazards[r], riskSurvival);
            TensorPrimitives.Exp<double>(riskSurvival, riskSurvival);
            TensorPrimitives.Multiply<double>(classSurvival, riskSurvival, classSurvival);
            TensorPrimitives.MultiplyAdd(riskSurvival, weight, DecontaminatedSurvival[r], DecontaminatedSurvival[r]);
            AddDensity(riskSurvival, BaseHazard[l][r], weight * relativeHazards[r], DecontaminatedDensity[r]);
        }

        TensorPrimitives.Add<double>(Survival, classSurvival, Survival);
        for (var r = 0; r < relativeHazards.Length; r++)
            AddDensity(classSurvival, BaseHazard[l][r], relativeHazards[r], EventDensity[r]);
    }

    private void AddDensity(double[] survival, double[] baseHazard, double factor, double[] density)
    {
        TensorPrimitives.Multiply<double>(survival, baseHazard, scratch);
        TensorPrimitives.MultiplyAdd(scratch, factor, density, density);
    }
}
