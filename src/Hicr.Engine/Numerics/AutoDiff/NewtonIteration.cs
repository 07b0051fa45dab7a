using System.Diagnostics;
using System.Runtime.CompilerServices;
using Hicr.Engine.Numerics.Simd;

namespace Hicr.Engine.Numerics.AutoDiff;

/// <summary>
/// Repeats a recorded Newton step from 0, until no row of the block moves. At the solution, the derivatives of one
/// such step are those of the solution itself, so only the last round is differentiated.
/// </summary>
/// <param name="body">The steps of one round.</param>
/// <param name="guess">The offsets of the unknowns before a round.</param>
/// <param name="nextGuess">Their offsets after it.</param>
internal sealed unsafe class NewtonIteration(TapeStep[] body, int[] guess, int[] nextGuess) : TapeStep
{
    private const int MaxRounds = 40;

    // The error that a Newton step leaves in the derivatives is about its length, and error bars magnify that.
    private const double Tolerance = 1e-7;

    [MethodImpl(Lanes.Hot)]
    public override void Forward(double* values)
    {
        Debug.Assert(nextGuess.Length == guess.Length);
        foreach (var offset in guess)
            Block.Clear(values + offset, 1);

        for (var round = 1; ; round++)
        {
            foreach (var step in body)
                step.Forward(values);
            if (round == MaxRounds || !HasMoved(values))
                return;

            for (var j = 0; j < guess.Length; j++)
                Block.Copy(values + nextGuess[j], 1, values + guess[j]);
        }
    }

    [MethodImpl(Lanes.Hot)]
    public override void Backward(double* values, double* adjoints)
    {
        for (var i = body.Length - 1; i >= 0; i--)
            body[i].Backward(values, adjoints);
    }

    [MethodImpl(Lanes.Inline)]
    private bool HasMoved(double* values)
    {
        for (var j = 0; j < guess.Length; j++)
        {
            for (var i = 0; i < Block.Rows; i++)
            {
                if (Math.Abs(values[nextGuess[j] + i] - values[guess[j] + i]) > Tolerance)
                    return true;
            }
        }
        return false;
    }
}
