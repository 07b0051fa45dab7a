using System.Diagnostics;
using System.Runtime.CompilerServices;
using Hicr.Engine.Models.Core;
using Hicr.Engine.Numerics.Simd;

namespace Hicr.Engine.Models.Mixtures;

/// <summary>
/// A person's curves as weighted sums over the classes. Within a class, risk r has the hazard h_r = λ_r·exp(β_r·z),
/// and alone it has the survival S_r = exp(−Λ_r·exp(β_r·z)). Its decontaminated density is h_r·S_r, and its event
/// density is h_r·Π_s S_s.
/// </summary>
internal sealed unsafe class MixtureHazards : PersonHazards
{
    private readonly MixtureModel model;
    private readonly double[] point;
    private readonly int? knownClass;
    private readonly int risks;

    // The person's class weights, and exp(β_r·z) in the class in hand.
    private readonly double[] weights;
    private readonly double[] relativeHazards;

    // Rows over the times, padded to whole vectors: one for survival, and then for each risk its event density,
    // decontaminated survival and decontaminated density.
    private readonly int paddedTimes;
    private readonly double[] sums;

    public MixtureHazards(MixtureModel model, double[] point, double[] times, int? knownClass)
        : base(model.Layout, point, times)
    {
        this.model = model;
        this.point = point;
        this.knownClass = knownClass;
        risks = model.Shape.Risks;
        var classes = model.Shape.Classes;
        weights = new double[classes];
        relativeHazards = new double[risks];

        paddedTimes = Base.PaddedTimes;
        sums = new double[(1 + 3 * risks) * paddedTimes];
    }

    protected override void FillCurves(ReadOnlySpan<double> z)
    {
        if (knownClass is null)
            model.PersonWeights(point, z, weights);
        else
            weights[knownClass.Value] = 1;

        Array.Clear(sums);
        for (var l = 0; l < weights.Length; l++)
        {
            if (weights[l] != 0)
                AddClass(l, z);
        }

        var times = Survival.Length;
        Array.Copy(sums, Survival, times);
        for (var r = 0; r < risks; r++)
        {
            Array.Copy(sums, EventDensityRow(r), EventDensity[r], 0, times);
            Array.Copy(sums, DecontaminatedSurvivalRow(r), DecontaminatedSurvival[r], 0, times);
            Array.Copy(sums, DecontaminatedDensityRow(r), DecontaminatedDensity[r], 0, times);
        }
    }

    private void AddClass(int l, ReadOnlySpan<double> z)
    {
        for (var r = 0; r < risks; r++)
            relativeHazards[r] = model.Layout.RelativeHazard(point, l, r, z);

        if (Lanes.WidestBits == 512)
            AddCurves<Lanes512>(l);
        else if (Lanes.WidestBits == 256)
            AddCurves<Lanes256>(l);
        else
            AddCurves<Lanes128>(l);
    }

    [MethodImpl(Lanes.Hot)]
    private void AddCurves<T>(int l)
        where T : struct, ILanes<T>
    {
        var firstRow = Base.Row(l, risk: 0);
        Debug.Assert(firstRow + risks * paddedTimes <= Base.Hazards.Length);
        var weight = T.Broadcast(weights[l]);

        // Lanes.Exp never reaches 0. Taking off its floor makes a survival that has run out exactly 0, whatever hazard
        // multiplies it.
        var floor = T.Broadcast(Math.Exp(Lanes.MinExponent + 1));
        fixed (double* hazards = Base.Hazards)
        fixed (double* cumulative = Base.CumulativeHazards)
        fixed (double* totals = sums)
        {
            for (var t = 0; t < paddedTimes; t += Lanes.Count)
            {
                var survival = T.Broadcast(1);
                for (var r = 0; r < risks; r++)
                {
                    var at = firstRow + r * paddedTimes + t;
                    var relative = T.Broadcast(relativeHazards[r]);
                    var exponent = default(T) - relative * T.Load(cumulative + at);
                    var riskSurvival = T.Max(Lanes.Exp(exponent) - floor, default);
                    survival = T.Max(survival * riskSurvival - floor, default);

                    var weighted = weight * riskSurvival;
                    Lanes.Add(totals + DecontaminatedSurvivalRow(r) + t, weighted);
                    Lanes.Add(totals + DecontaminatedDensityRow(r) + t, weighted * relative * T.Load(hazards + at));
                }

                survival *= weight;
                Lanes.Add(totals + t, survival);
                for (var r = 0; r < risks; r++)
                {
                    var baseHazard = T.Load(hazards + firstRow + r * paddedTimes + t);
                    Lanes.Add(totals + EventDensityRow(r) + t, survival * T.Broadcast(relativeHazards[r]) * baseHazard);
                }
            }
        }
    }

    [MethodImpl(Lanes.Inline)]
    private int EventDensityRow(int r) => (1 + 3 * r) * paddedTimes;

    [MethodImpl(Lanes.Inline)]
    private int DecontaminatedSurvivalRow(int r) => (2 + 3 * r) * paddedTimes;

    [MethodImpl(Lanes.Inline)]
    private int DecontaminatedDensityRow(int r) => (3 + 3 * r) * paddedTimes;
}
