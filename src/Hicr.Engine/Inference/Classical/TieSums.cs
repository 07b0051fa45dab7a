namespace Hicr.Engine.Inference.Classical;

/// <summary>
/// Sums over the tied events at one time, each counted by their mean weight. D is an event's denominator as a share of
/// the whole risk set's, 1 − f·(the tied events' share), for Efron's fraction f.
/// </summary>
/// <param name="Log">Σ log D.</param>
/// <param name="One">Σ 1/D.</param>
/// <param name="F">Σ f/D.</param>
/// <param name="OneOverSquare">Σ 1/D².</param>
/// <param name="FOverSquare">Σ f/D².</param>
/// <param name="FSquaredOverSquare">Σ f²/D².</param>
internal readonly record struct TieSums(
    double Log,
    double One,
    double F,
    double OneOverSquare,
    double FOverSquare,
    double FSquaredOverSquare
)
{
    /// <param name="weight">The events' total weight.</param>
    /// <param name="fractions">How many fractions there are. With just one, it is 0, which is Breslow's method.</param>
    /// <param name="tiedShare">The tied events' share of the risk set.</param>
    public static TieSums Compute(double weight, double fractions, double tiedShare)
    {
        var meanWeight = weight / fractions;
        var sums = new TieSums(0, meanWeight, 0, meanWeight, 0, 0);
        for (var tie = 1; tie < fractions; tie++)
        {
            var f = tie / fractions;
            var denominator = 1 - f * tiedShare;
            var once = meanWeight / denominator;
            var twice = once / denominator;
            sums = new TieSums(
                sums.Log + meanWeight * Math.Log(denominator),
                sums.One + once,
                sums.F + f * once,
                sums.OneOverSquare + twice,
                sums.FOverSquare + f * twice,
                sums.FSquaredOverSquare + f * f * twice
            );
        }

        return sums;
    }
}
