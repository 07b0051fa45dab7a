using System.Diagnostics;
using System.Runtime.CompilerServices;
using Hicr.Engine.Inference.Curves;
using Hicr.Engine.Models.Core;
using Hicr.Engine.Numerics.Simd;

namespace Hicr.Engine.Inference.Sensitivity;

/// <summary>
/// A group's decontaminated survival if, within each class, the risks are tied by a copula with the generator g
/// (Rivest and Wells, 2001). With the class's fitted hazards h and its overall survival S,
/// <code>
/// S̃_r(t) = g⁻¹( ∫₀ᵗ (h_r / Σ_s h_s) · d g(S) )
/// </code>
/// So each step's rise in g(S) is shared among the risks by their hazards. It is for one thread.
/// </summary>
internal sealed unsafe class TiedSurvival
{
    // Keeps 0/0 out of a step in which no risk has any hazard.
    private const double LeastRise = 1e-300;

    private readonly Model model;
    private readonly TimeGrid grid;
    private readonly Thinning people;
    private readonly int risks;

    // Eight people are worked on at once, one in each lane. The first two are [risk][lane].
    private readonly AlignedBuffer relativeHazards;
    private readonly AlignedBuffer integrals;
    private readonly AlignedBuffer weights = new(Lanes.Count);

    // As [copula][time][risk][lane].
    private readonly AlignedBuffer sums;
    private readonly IReadOnlyList<FrankCopula> copulas;

    /// <param name="model">A model with classes, of which there may be just one.</param>
    /// <param name="grid">Its times must rise.</param>
    /// <param name="people">The group.</param>
    /// <param name="copulas">The ties to assume.</param>
    public TiedSurvival(Model model, TimeGrid grid, Thinning people, IReadOnlyList<FrankCopula> copulas)
    {
        this.model = model;
        this.grid = grid;
        this.people = people;
        this.copulas = copulas;
        risks = model.Shape.Risks;
        relativeHazards = new AlignedBuffer(risks * Lanes.Count);
        integrals = new AlignedBuffer(risks * Lanes.Count);
        sums = new AlignedBuffer(copulas.Count * grid.Times.Length * risks * Lanes.Count);
    }

    /// <summary>Where a value is in what <see cref="At"/> gives.</summary>
    public int IndexOf(int copula, int risk, int time) => (copula * grid.Times.Length + time) * risks + risk;

    /// <summary>Every curve for the given parameters.</summary>
    public double[] At(double[] point)
    {
        var baseCumulativeHazards = model.Hazards(point, grid.Nodes).BaseCumulativeHazard;
        sums.Span.Clear();
        for (var first = 0; first < people.People.Length; first += Lanes.Count)
        {
            for (var latentClass = 0; latentClass < model.Shape.Classes; latentClass++)
            {
                LoadPeople(point, first, latentClass);
                for (var copula = 0; copula < copulas.Count; copula++)
                    AddPeople(baseCumulativeHazards[latentClass], copula);
            }
        }

        var totalWeight = people.Weights.Sum();
        var survival = new double[sums.Span.Length / Lanes.Count];
        for (var i = 0; i < survival.Length; i++)
            survival[i] = Block.Total(sums.Start + i * Lanes.Count) / totalWeight;
        GC.KeepAlive(this);
        return survival;
    }

    /// <summary>Sets the lanes to eight people in one class. Lanes past the last person get no weight.</summary>
    private void LoadPeople(double[] point, int first, int latentClass)
    {
        weights.Span.Clear();
        relativeHazards.Span.Clear();
        Span<double> classWeights = stackalloc double[model.Shape.Classes];
        for (var lane = 0; lane < Lanes.Count && first + lane < people.People.Length; lane++)
        {
            var z = people.People[first + lane];
            model.PersonWeights(point, z, classWeights);
            weights.Span[lane] = people.Weights[first + lane] * classWeights[latentClass];
            for (var r = 0; r < risks; r++)
                relativeHazards.Span[r * Lanes.Count + lane] = model.Layout.RelativeHazard(point, latentClass, r, z);
        }
    }

    private void AddPeople(double[][] baseCumulativeHazard, int copula)
    {
        Debug.Assert(baseCumulativeHazard.Length == risks && baseCumulativeHazard[0].Length == grid.Nodes.Length);
        if (Lanes.WidestBits == 512)
            AddPeople<Lanes512>(baseCumulativeHazard, copula);
        else if (Lanes.WidestBits == 256)
            AddPeople<Lanes256>(baseCumulativeHazard, copula);
        else
            AddPeople<Lanes128>(baseCumulativeHazard, copula);
    }

    /// <summary>Walks the lanes' people along the grid, and adds their survival at each time asked for.</summary>
    /// <param name="baseCumulativeHazard">Λ of their class, as [risk][node].</param>
    /// <param name="copula">Which tie to assume.</param>
    [MethodImpl(Lanes.Hot)]
    private void AddPeople<T>(double[][] baseCumulativeHazard, int copula)
        where T : struct, ILanes<T>
    {
        var tie = copulas[copula];
        var relative = relativeHazards.Start;
        var integral = integrals.Start;
        var sum = sums.Start + IndexOf(copula, 0, 0) * Lanes.Count;
        var weight = T.Load(weights.Start);
        integrals.Span.Clear();

        var cumulativeHazard = T.Broadcast(0);
        var generator = T.Broadcast(0);
        var node = 0;
        foreach (var intervals in grid.IntervalsUpTo)
        {
            for (; node < 2 * intervals; node++)
            {
                var hazardRise = T.Broadcast(LeastRise);
                for (var r = 0; r < risks; r++)
                    hazardRise += HazardRise<T>(relative, baseCumulativeHazard, r, node);
                cumulativeHazard += hazardRise;

                var nextGenerator = tie.Generator(cumulativeHazard);
                var generatorRise = nextGenerator - generator;
                generator = nextGenerator;
                for (var r = 0; r < risks; r++)
                {
                    var share = HazardRise<T>(relative, baseCumulativeHazard, r, node) / hazardRise;
                    Lanes.AddProduct(integral + r * Lanes.Count, share, generatorRise);
                }
            }

            for (var r = 0; r < risks; r++)
            {
                Lanes.AddProduct(sum, weight, tie.InverseGenerator(T.Load(integral + r * Lanes.Count)));
                sum += Lanes.Count;
            }
        }
    }

    /// <summary>How much a risk's cumulative hazard rises from a node to the next.</summary>
    [MethodImpl(Lanes.Inline)]
    private static T HazardRise<T>(double* relative, double[][] baseCumulativeHazard, int risk, int node)
        where T : struct, ILanes<T>
    {
        var baseRise = Math.Max(0, baseCumulativeHazard[risk][node + 1] - baseCumulativeHazard[risk][node]);
        return T.Broadcast(baseRise) * T.Load(relative + risk * Lanes.Count);
    }
}
