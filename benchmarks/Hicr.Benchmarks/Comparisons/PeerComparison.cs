using System.Text.Json;
using Hicr.Files.Json;

namespace Hicr.Benchmarks.Comparisons;

/// <summary>Whole processes, beside what a Python or R user can run. The peers use one core, and hicr all.</summary>
internal static class PeerComparison
{
    public static void RunPython(Bench bench)
    {
        const string Grid = "--classes 1-3 --knots 2-4 --baseline quantile";
        var data = Bench.Shared("data/flchain.csv");
        var script = Bench.Shared("reference/latent_class.py");
        var options = Bench.Words($"--time time --event event {Grid}");
        var peer = RunOnOneCore(bench, ["/usr/bin/python3", script, data, .. options]);
        var ours = bench.FitMedian(runs: 5, data, $"{Grid} --restarts 20");

        var excess = LargestExcessOfPsi(bench.Output, peer.Output);
        Bench.Report("flchain, 9 cells, against NumPy", $"{Against(ours, peer)}; Ψ at most {excess:0.0000} above");
    }

    public static void RunFlexmix(Bench bench)
    {
        var data = Bench.Shared("data/table1_b.csv");
        var peer = RunOnOneCore(bench, ["Rscript", Bench.Shared("reference/flexmix_sweep.R"), data, "3", "3", "20"]);
        var ours = bench.FitMedian(runs: 5, data, "--classes 1-3 --knots 3 --baseline even --restarts 20");
        Bench.Report("table1_b, 3 cells, against flexmix", Against(ours, peer));
    }

    private static Measurement RunOnOneCore(Bench bench, string[] command) =>
        bench.Run("env", ["OPENBLAS_NUM_THREADS=1", .. command]);

    /// <summary>By how much hicr's Ψ is above the peer's, and so worse, in the cell where that is most.</summary>
    private static double LargestExcessOfPsi(string ourFolder, string peerJson)
    {
        var ourGrid = ResultJson.Read(ourFolder).Grid;
        var largest = double.NegativeInfinity;
        foreach (var peerCell in JsonElement.Parse(peerJson).GetProperty("grid").EnumerateArray())
        {
            var classes = peerCell.GetProperty("classes").GetInt32();
            var knots = peerCell.GetProperty("knots").GetInt32();
            var ourCell = ourGrid.Single(row => row.Classes == classes && row.Knots == knots);
            largest = Math.Max(largest, ourCell.Psi - peerCell.GetProperty("psi").GetDouble());
        }

        return largest;
    }

    private static string Against(Measurement ours, Measurement peer) =>
        $"{ours.Seconds:0.00} against {peer.Seconds:0} s: {peer.Seconds / ours.Seconds:0.0} times faster";
}
