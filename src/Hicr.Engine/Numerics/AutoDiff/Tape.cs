using System.Runtime.CompilerServices;
using Hicr.Engine.Numerics.Simd;

namespace Hicr.Engine.Numerics.AutoDiff;

/// <summary>
/// Reverse-mode automatic differentiation of a block of rows at once. Arithmetic on <see cref="Variable"/>s is
/// recorded once, and replayed for every block: forward for the values, then backward for the adjoints. A variable's
/// adjoint is the derivative of the final result with respect to it.
/// </summary>
/// <remarks>Adjoints are summed in reverse order of recording, so reordering steps can change the last bits.</remarks>
internal abstract unsafe class Tape
{
    private readonly List<TapeStep> steps = [];

    /// <summary>How many variables there are. Each needs a column of values and a column of adjoints.</summary>
    public int Columns { get; private set; }

    /// <summary>A variable that is filled from outside, or by a step that is recorded next.</summary>
    public Variable NewVariable()
    {
        var variable = new Variable(this, Columns * Block.Rows);
        Columns++;
        return variable;
    }

    /// <summary>New variables in adjacent columns.</summary>
    public Variable[] NewVariables(int count)
    {
        var variables = new Variable[count];
        for (var i = 0; i < count; i++)
            variables[i] = NewVariable();
        return variables;
    }

    public void Record(TapeStep step) => steps.Add(step);

    /// <summary>Records operation(x, y), and returns its result. A unary operation ignores y.</summary>
    public abstract Variable Apply<TOperation>(TOperation operation, Variable x, Variable y)
        where TOperation : struct, IOperation;

    /// <summary>Records Newton's method from 0, and returns the solution.</summary>
    /// <param name="unknowns">How many variables to solve for.</param>
    /// <param name="newtonStep">Records how one guess leads to the next.</param>
    public Variable[] Solve(int unknowns, Func<Variable[], Variable[]> newtonStep)
    {
        var guess = NewVariables(unknowns);
        var firstStep = steps.Count;
        var nextGuess = newtonStep(guess);

        // The steps just recorded become the body of a loop.
        var body = steps[firstStep..].ToArray();
        steps.RemoveRange(firstStep, body.Length);
        Record(new NewtonIteration(body, Variable.Offsets(guess), Variable.Offsets(nextGuess)));
        return nextGuess;
    }

    /// <summary>Works out every value from those of the inputs.</summary>
    [MethodImpl(Lanes.Hot)]
    public void Forward(double* values)
    {
        foreach (var step in steps)
            step.Forward(values);
    }

    /// <summary>Works out every adjoint. On entry the final result's must be 1, and all others 0.</summary>
    [MethodImpl(Lanes.Hot)]
    public void Backward(double* values, double* adjoints)
    {
        for (var i = steps.Count - 1; i >= 0; i--)
            steps[i].Backward(values, adjoints);
    }
}

/// <summary>A tape whose steps run at one vector width.</summary>
internal sealed unsafe class Tape<T> : Tape
    where T : struct, ILanes<T>
{
    public override Variable Apply<TOperation>(TOperation operation, Variable x, Variable y)
    {
        var result = NewVariable();
        Record(new Elementwise<TOperation>(operation, x.Offset, y.Offset, result.Offset));
        return result;
    }

    /// <summary>An operation on each row of a block. Its loops work on local copies, which stay in registers.</summary>
    private sealed class Elementwise<TOperation>(TOperation operation, int xOffset, int yOffset, int resultOffset)
        : TapeStep
        where TOperation : struct, IOperation
    {
        [MethodImpl(Lanes.Hot)]
        public override void Forward(double* values)
        {
            var function = operation;
            var x = values + xOffset;
            var y = values + yOffset;
            var result = values + resultOffset;
            for (nint i = 0; i < Block.Rows; i += Lanes.Count)
                function.Value(T.Load(x + i), T.Load(y + i)).Store(result + i);
        }

        [MethodImpl(Lanes.Hot)]
        public override void Backward(double* values, double* adjoints)
        {
            var function = operation;
            nint xAt = xOffset;
            nint yAt = yOffset;
            nint resultAt = resultOffset;
            for (var end = values + Block.Rows; values < end; values += Lanes.Count, adjoints += Lanes.Count)
            {
                var x = T.Load(values + xAt);
                var y = T.Load(values + yAt);
                var result = T.Load(values + resultAt);
                var adjoint = T.Load(adjoints + resultAt);
                Lanes.AddProduct(adjoints + xAt, adjoint, function.DerivativeInX(x, y, result));
                if (TOperation.IsBinary)
                    Lanes.AddProduct(adjoints + yAt, adjoint, function.DerivativeInY(x, y, result));
            }
        }
    }
}
