namespace Hicr.Engine.Inference.Sensitivity;

/// <summary>Finds the weakest tie between the risks under which two groups would change places.</summary>
internal static class TippingPoint
{
    // Ties are tried in hundredths: first every tenth of them, and then each one within the step that reverses.
    private const int CoarseStep = 10;
    private const int Strongest = (int)(100 * FrankCopula.MaxTau);

    /// <summary>Kendall's τ nearest to 0, in hundredths, at which the difference has the other sign.</summary>
    /// <param name="difference">The difference between the groups' survival under a given τ.</param>
    /// <returns>Null if no τ up to <see cref="FrankCopula.MaxTau"/> reverses it, either way.</returns>
    public static double? Find(Func<double, double> difference)
    {
        var withoutTie = difference(0);
        bool Reverses(int hundredths) => difference(hundredths / 100.0) * withoutTie < 0;

        for (var reach = CoarseStep; reach <= Strongest; reach += CoarseStep)
        {
            if (!Reverses(reach) && !Reverses(-reach))
                continue;

            for (var strength = reach - CoarseStep + 1; strength <= reach; strength++)
            {
                if (Reverses(strength))
                    return strength / 100.0;
                if (Reverses(-strength))
                    return -strength / 100.0;
            }
        }
        return null;
    }
}
