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

    // Eight people are worked on at once, one in each lane. The rises in their cumulative hazards from a node to the
    // next are [node][risk][lane], and the integrals are [risk][lane].
    private readonly AlignedBuffer rises;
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
        rises = new AlignedBuffer(grid.Nodes.Length * risks * Lanes.Count);
        integrals = new AlignedBuffer(risks * Lanes.Count);
        sums = new AlignedBuffer(copulas.Count * grid.Times.Length * risks * Lanes.Count);
    }

    /// <summary>Where a value is in what <see cref="At"/> gives.</summary>
    public int IndexOf(int copula, int risk, int time) => (copula * grid.Times.Length + time) * risks + risk;

    /// <summary>Every curve for the given parameters.</summary>
    public double[] At(double[] point)
    {
        var baseHazards = new PersonBaseHazards(model.Layout, point, grid.Nodes);
        sums.Span.Clear();
        for (var first = 0; first < people.People.Length; first += Lanes.Count)
        {
            for (var latentClass = 0; latentClass < model.Shape.Classes; latentClass++)
            {
                LoadPeople(point, baseHazards, first, latentClass);
                for (var copula = 0; copula < copulas.Count; copula++)
                    AddPeople(copula);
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
    private void LoadPeople(double[] point, PersonBaseHazards baseHazards, int first, int latentClass)
    {
        weights.Span.Clear();
        rises.Span.Clear();
        Span<double> classWeights = stackalloc double[model.Shape.Classes];
        for (var lane = 0; lane < Lanes.Count && first + lane < people.People.Length; lane++)
        {
            var person = people.People[first + lane];
            var z = person.Z;
            model.PersonWeights(point, z, classWeights);
            weights.Span[lane] = people.Weights[first + lane] * classWeights[latentClass];
            baseHazards.SetPerson(person);
            for (var r = 0; r < risks; r++)
            {
                var relativeHazard = model.Layout.RelativeHazard(point, latentClass, r, z);
                var cumulative = baseHazards.CumulativeHazards.AsSpan(
                    baseHazards.Row(latentClass, r),
                    grid.Nodes.Length
                );
                var rise = rises.Start + r * Lanes.Count + lane;
                for (var node = 1; node < cumulative.Length; node++, rise += risks * Lanes.Count)
                    *rise = relativeHazard * double.MaxNative(0, cumulative[node] - cumulative[node - 1]);
            }
        }
    }

    private void AddPeople(int copula)
    {
        Debug.Assert(2 * grid.IntervalsUpTo[^1] < grid.Nodes.Length);
        if (Lanes.WidestBits == 512)
            AddPeople<Lanes512>(copula);
        else if (Lanes.WidestBits == 256)
            AddPeople<Lanes256>(copula);
        else
            AddPeople<Lanes128>(copula);
    }

    /// <summary>Walks the lanes' people along the grid, and adds their survival at each time asked for.</summary>
    /// <param name="copula">Which tie to assume.</param>
    [MethodImpl(Lanes.Hot)]
    private void AddPeople<T>(int copula)
        where T : struct, ILanes<T>
    {
        var tie = copulas[copula];
        var rise = rises.Start;
        var integral = integrals.Start;
        var sum = sums.Start + IndexOf(copula, 0, 0) * Lanes.Count;
        var weight = T.Load(weights.Start);
        integrals.Span.Clear();

        var cumulativeHazard = T.Broadcast(0);
        var generator = T.Broadcast(0);
        var node = 0;
        foreach (var intervals in grid.IntervalsUpTo)
        {
            for (; node < 2 * intervals; node++, rise += risks * Lanes.Count)
            {
                var hazardRise = T.Broadcast(LeastRise);
                for (var r = 0; r < risks; r++)
                    hazardRise += T.Load(rise + r * Lanes.Count);
                cumulativeHazard += hazardRise;

                var nextGenerator = tie.Generator(cumulativeHazard);
                var generatorRise = nextGenerator - generator;
                generator = nextGenerator;
                for (var r = 0; r < risks; r++)
                {
                    var share = T.Load(rise + r * Lanes.Count) / hazardRise;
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
}
