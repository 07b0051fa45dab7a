using System.Text.Json;
using Hicr.Files.Json;

namespace Hicr.Benchmarks.Comparisons;

/// <summary>Whole processes, beside what a Python or an R user can run today. The peers use one core, and hicr all.</summary>
internal static class PeerComparison
{
    public static void RunPython(Bench bench)
    {
        string[] grid = ["--classes", "1-3", "--knots", "2-4", "--baseline", "quantile"];
        var data = Bench.Shared("data/flchain.csv");
        var peer = bench.Run(
            "env",
            [
                "OPENBLAS_NUM_THREADS=1",
                "/usr/bin/python3",
                Bench.Shared("reference/latent_class.py"),
                data,
                "--time",
                "time",
                "--event",
                "event",
                .. grid,
            ]
        );
        var ours = bench.FitMedian(3, data, grid);
        var rows = ResultJson.Read(bench.Output).Grid;
        var excess = JsonElement
            .Parse(peer.Output)
            .GetProperty("grid")
            .EnumerateArray()
            .Max(cell =>
                rows.Single(row =>
                    row.Classes == cell.GetProperty("classes").GetInt32()
                    && row.Knots == cell.GetProperty("knots").GetInt32()
                ).Psi - cell.GetProperty("psi").GetDouble()
            );
        Bench.Report(
            "flchain, 9 cells, against NumPy",
            $"{Against(ours, peer)}; Ψ at most {excess:0.0000} above",
            "15 times, no Ψ worse",
            peer.Seconds >= 15 * ours.Seconds && excess < 0.001
        );
    }

    public static void RunFlexmix(Bench bench)
    {
        var data = Bench.Shared("data/table1_b.csv");
        var peer = bench.Run(
            "env",
            "OPENBLAS_NUM_THREADS=1",
            "Rscript",
            Bench.Shared("reference/flexmix_sweep.R"),
            data,
            "3",
            "3",
            "20"
        );
        var ours = bench.FitMedian(5, data, "--classes", "1-3", "--knots", "3", "--baseline", "even");
        Bench.Report(
            "table1_b, 3 cells, against flexmix",
            Against(ours, peer),
            "150 times",
            peer.Seconds >= 150 * ours.Seconds
        );
    }

    private static string Against(Timed ours, Timed peer) =>
        $"{ours.Seconds:0.0} against {peer.Seconds:0} s: {peer.Seconds / ours.Seconds:0.0} times faster";
}
