using System.Diagnostics;
using System.Globalization;
using Hicr.Benchmarks.Kernels;

namespace Hicr.Benchmarks.Comparisons;

/// <summary>
/// The kernel beside C++ that knows every size at compile time. Each side's figure is its fastest of 100 evaluations.
/// </summary>
internal static class KernelComparison
{
    private const int Evaluations = 100;

    public static void Run(Bench bench)
    {
        var peer = PeerNanosecondsPerRow(bench);

        var kernel = new KernelBenchmarks();
        kernel.Setup();
        kernel.PsiAndGradient();

        var allocatedBefore = GC.GetAllocatedBytesForCurrentThread();
        var ours = double.MaxValue;
        for (var evaluation = 0; evaluation < Evaluations; evaluation++)
        {
            var began = Stopwatch.GetTimestamp();
            kernel.PsiAndGradient();
            ours = Math.Min(ours, Stopwatch.GetElapsedTime(began).TotalNanoseconds / KernelBenchmarks.Rows);
        }

        var allocated = GC.GetAllocatedBytesForCurrentThread() - allocatedBefore;
        Bench.Report(
            "Ψ and gradient against C++",
            $"{ours:0} against {peer:0} ns a row: {ours / peer:0.00} times; {allocated} bytes allocated"
        );
    }

    private static double PeerNanosecondsPerRow(Bench bench)
    {
        var program = bench.Scratch("limit");
        var flags = Bench.Words("-O3 -march=native -mprefer-vector-width=512 -ffast-math");
        bench.Run("g++", [.. flags, Bench.Shared("reference/kernel_limit.cpp"), "-o", program]);
        var firstWord = bench.Run(program).Output.Split(' ')[0];
        return double.Parse(firstWord, CultureInfo.InvariantCulture);
    }
}
