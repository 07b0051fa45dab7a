using System.Runtime.CompilerServices;
using Hicr.Engine.Models.Core;
using Hicr.Engine.Numerics.Simd;

namespace Hicr.Engine.Models.Mixtures;

/// <summary>A person's curves as weighted sums over the classes.</summary>
internal sealed unsafe class MixtureHazards : PersonHazards
{
    private readonly MixtureModel model;
    private readonly int? latentClass;
    private readonly int risks,
        padded;
    private readonly double[] point,
        weights,
        relativeHazards;

    // Rows padded to whole vectors. λ and Λ are [class][risk]; the sums are survival, then three rows for each risk.
    private readonly double[] baseHazards,
        cumulativeHazards,
        sums;

    public MixtureHazards(MixtureModel model, double[] point, double[] times, int? latentClass)
        : base(model.Layout, point, times)
    {
        (this.model, this.point, this.latentClass) = (model, point, latentClass);
        (risks, padded) = (model.Shape.Risks, (times.Length + Lanes.Count - 1) / Lanes.Count * Lanes.Count);
        (weights, relativeHazards, sums) = (
            new double[model.Shape.Classes],
            new double[risks],
            new double[(1 + 3 * risks) * padded]
        );
        (baseHazards, cumulativeHazards) = (
            new double[weights.Length * risks * padded],
            new double[weights.Length * risks * padded]
        );
        for (var row = 0; row < weights.Length * risks; row++)
        {
            BaseHazard[row / risks][row % risks].CopyTo(baseHazards, row * padded);
            BaseCumulativeHazard[row / risks][row % risks].CopyTo(cumulativeHazards, row * padded);
        }
    }

    public override void Evaluate(ReadOnlySpan<double> z)
    {
        if (latentClass is { } known)
            weights[known] = 1;
        else
            model.PersonWeights(point, z, weights);
        Array.Clear(sums);
        for (var l = 0; l < weights.Length; l++)
        {
            if (weights[l] == 0)
                continue;
            for (var r = 0; r < risks; r++)
                relativeHazards[r] = Math.Exp(
                    Math.Min(Layout.Evaluate(point, model.Layout.HazardForm(l, r), z), Lanes.MaxExponent)
                );
            if (Lanes.WidestBits == 512)
                AddClass<Lanes512>(l);
            else if (Lanes.WidestBits == 256)
                AddClass<Lanes256>(l);
            else
                AddClass<Lanes128>(l);
        }

        Array.Copy(sums, Survival, Survival.Length);
        for (var r = 0; r < risks; r++)
        {
            Array.Copy(sums, (1 + 3 * r) * padded, EventDensity[r], 0, Survival.Length);
            Array.Copy(sums, (2 + 3 * r) * padded, DecontaminatedSurvival[r], 0, Survival.Length);
            Array.Copy(sums, (3 + 3 * r) * padded, DecontaminatedDensity[r], 0, Survival.Length);
        }
    }

    [MethodImpl(Lanes.Hot)]
    private void AddClass<T>(int l)
        where T : struct, ILanes<T>
    {
        // Taking off the floor of Lanes.Exp makes a survival that has run out exactly 0, whatever hazard multiplies it.
        T weight = T.Broadcast(weights[l]),
            floor = T.Broadcast(Math.Exp(Lanes.MinExponent + 1));
        fixed (
            double* rates = baseHazards,
                exposures = cumulativeHazards,
                totals = sums
        )
        {
            for (var t = 0; t < padded; t += Lanes.Count)
            {
                var survival = T.Broadcast(1);
                for (var r = 0; r < risks; r++)
                {
                    var relative = T.Broadcast(relativeHazards[r]);
                    var alone = T.Max(
                        Lanes.Exp(default(T) - relative * T.Load(exposures + (l * risks + r) * padded + t)) - floor,
                        default
                    );
                    survival = T.Max(survival * alone - floor, default);
                    Add(totals + (2 + 3 * r) * padded + t, weight * alone);
                    Add(
                        totals + (3 + 3 * r) * padded + t,
                        weight * alone * relative * T.Load(rates + (l * risks + r) * padded + t)
                    );
                }

                survival *= weight;
                Add(totals + t, survival);
                for (var r = 0; r < risks; r++)
                    Add(
                        totals + (1 + 3 * r) * padded + t,
                        survival * T.Broadcast(relativeHazards[r]) * T.Load(rates + (l * risks + r) * padded + t)
                    );
            }
        }
    }

    [MethodImpl(Lanes.Inline)]
    private static void Add<T>(double* sum, T value)
        where T : struct, ILanes<T> => (T.Load(sum) + value).Store(sum);
}
