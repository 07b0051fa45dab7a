using System.Runtime.CompilerServices;
using Hicr.Engine.Numerics.Simd;

namespace Hicr.Engine.Numerics.AutoDiff;

/// <summary>One step of a formula. Column n of a block starts at n·<see cref="Block.Rows"/> in both the values and the slopes.</summary>
internal abstract unsafe class FormulaStep
{
    public abstract void Forward(double* values);

    /// <summary>Adds the slope of this step's result, by the chain rule, to the slopes of its arguments.</summary>
    public abstract void Backward(double* values, double* slopes);
}

/// <summary>
/// Arithmetic on whole columns of a block, recorded once and then replayed: forward for its values, and backward for their exact
/// slopes. A model with a long chain of small steps states its likelihood this way and needs no gradient of its own.
/// </summary>
internal abstract unsafe class Formula
{
    private readonly List<FormulaStep> steps = [];

    public int Columns { get; private set; }

    /// <summary>A column that is filled from outside, or by a step that is added next.</summary>
    public Term NewTerm() => new(this, Columns++ * Block.Rows);

    public void Add(FormulaStep step) => steps.Add(step);

    public abstract Term Apply<TOperation>(TOperation operation, Term x, Term y)
        where TOperation : struct, IOperation;

    /// <summary>
    /// Repeats Newton's <paramref name="step"/> from 0 until it no longer moves. At the solution the slopes of one such step are
    /// those of the solution itself, so only the last is differentiated.
    /// </summary>
    public Term[] Solve(int unknowns, Func<Term[], Term[]> step)
    {
        Term[] guess = [.. Enumerable.Range(0, unknowns).Select(_ => NewTerm())];
        var first = steps.Count;
        var next = step(guess);
        var iteration = new Iteration(
            [.. steps[first..]],
            [.. guess.Select(term => term.Place)],
            [.. next.Select(term => term.Place)]
        );
        steps.RemoveRange(first, steps.Count - first);
        steps.Add(iteration);
        return next;
    }

    [MethodImpl(Lanes.Hot)]
    public void Forward(double* values)
    {
        foreach (var step in steps)
            step.Forward(values);
    }

    [MethodImpl(Lanes.Hot)]
    public void Backward(double* values, double* slopes)
    {
        for (var i = steps.Count - 1; i >= 0; i--)
            steps[i].Backward(values, slopes);
    }

    private sealed class Iteration(FormulaStep[] steps, int[] guess, int[] next) : FormulaStep
    {
        private const int MaxRounds = 40;

        // Newton's method squares this error in its last step.
        private const double Settled = 1e-5;

        [MethodImpl(Lanes.Hot)]
        public override void Forward(double* values)
        {
            foreach (var place in guess)
                new Span<double>(values + place, Block.Rows).Clear();
            for (var round = 1; ; round++)
            {
                foreach (var step in steps)
                    step.Forward(values);
                if (round == MaxRounds || !HasMoved(values))
                    return;
                for (var j = 0; j < guess.Length; j++)
                    new Span<double>(values + next[j], Block.Rows).CopyTo(
                        new Span<double>(values + guess[j], Block.Rows)
                    );
            }
        }

        [MethodImpl(Lanes.Hot)]
        public override void Backward(double* values, double* slopes)
        {
            for (var i = steps.Length - 1; i >= 0; i--)
                steps[i].Backward(values, slopes);
        }

        [MethodImpl(Lanes.Inline)]
        private bool HasMoved(double* values)
        {
            for (var j = 0; j < guess.Length; j++)
            {
                for (var i = 0; i < Block.Rows; i++)
                {
                    if (Math.Abs(values[next[j] + i] - values[guess[j] + i]) > Settled)
                        return true;
                }
            }

            return false;
        }
    }
}

/// <summary>A formula at one vector width.</summary>
internal sealed unsafe class Formula<T> : Formula
    where T : struct, ILanes<T>
{
    public override Term Apply<TOperation>(TOperation operation, Term x, Term y)
    {
        var result = NewTerm();
        Add(new RowByRow<TOperation>(operation, x.Place, y.Place, result.Place));
        return result;
    }

    private sealed class RowByRow<TOperation>(TOperation operation, int x, int y, int result) : FormulaStep
        where TOperation : struct, IOperation
    {
        [MethodImpl(Lanes.Hot)]
        public override void Forward(double* values)
        {
            var own = operation;
            double* first = values + x,
                second = values + y,
                output = values + result;
            for (nint i = 0; i < Block.Rows; i += Lanes.Count)
                own.Value(T.Load(first + i), T.Load(second + i)).Store(output + i);
        }

        [MethodImpl(Lanes.Hot)]
        public override void Backward(double* values, double* slopes)
        {
            var own = operation;
            nint first = x,
                second = y,
                output = result;
            for (var end = values + Block.Rows; values < end; values += Lanes.Count, slopes += Lanes.Count)
            {
                T a = T.Load(values + first),
                    b = T.Load(values + second),
                    value = T.Load(values + output),
                    slope = T.Load(slopes + output);
                T.Fma(slope, own.FirstSlope(a, b, value), T.Load(slopes + first)).Store(slopes + first);
                if (TOperation.IsBinary)
                    T.Fma(slope, own.SecondSlope(a, b, value), T.Load(slopes + second)).Store(slopes + second);
            }
        }
    }
}
