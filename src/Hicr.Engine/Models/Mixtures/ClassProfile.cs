namespace Hicr.Engine.Models.Mixtures;

/// <summary>One class on its own, free of any choice of reference class.</summary>
/// <param name="LogWeight">The log of its weight, up to a constant, as coefficients of z.</param>
/// <param name="Beta">β as [risk][term], the frailty first.</param>
/// <param name="Rates">ξ as [stratum and risk][knot].</param>
/// <param name="Gamma">The coefficients of the shape terms, which all classes share.</param>
internal sealed record ClassProfile(double[] LogWeight, double[][] Beta, double[][] Rates, double[] Gamma)
{
    /// <summary>The same class with <paramref name="factor"/> times the weight.</summary>
    public ClassProfile Reweighted(double factor)
    {
        double[] logWeight = [.. LogWeight];
        logWeight[0] += Math.Log(factor);
        return this with { LogWeight = logWeight };
    }

    /// <summary>The same class with <paramref name="size"/> times <paramref name="shift"/> added to β.</summary>
    public ClassProfile Shifted(double[][] shift, double size)
    {
        var beta = new double[Beta.Length][];
        for (var r = 0; r < beta.Length; r++)
        {
            beta[r] = [.. Beta[r]];
            for (var j = 0; j < beta[r].Length; j++)
                beta[r][j] += size * shift[r][j];
        }
        return this with { Beta = beta };
    }
}
