namespace Hicr.Engine.Models.Mixtures;

/// <summary>One class on its own, free of any choice of reference.</summary>
/// <param name="LogWeight">The log of its weight, up to a constant, as coefficients of z.</param>
/// <param name="Beta">β as [risk][term], the frailty first.</param>
/// <param name="Rates">ξ as [risk][knot].</param>
internal sealed record ClassProfile(double[] LogWeight, double[][] Beta, double[][] Rates)
{
    public ClassProfile Reweighted(double factor) =>
        this with
        {
            LogWeight = [LogWeight[0] + Math.Log(factor), .. LogWeight[1..]],
        };

    /// <summary>The same class with <paramref name="size"/> times <paramref name="shift"/> added to β.</summary>
    public ClassProfile Shifted(double[][] shift, double size) =>
        this with
        {
            Beta = [.. Beta.Select((beta, r) => beta.Select((value, j) => value + size * shift[r][j]).ToArray())],
        };
}
