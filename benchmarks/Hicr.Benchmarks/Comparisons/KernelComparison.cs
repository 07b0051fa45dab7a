using System.Diagnostics;
using System.Globalization;
using Hicr.Benchmarks.Kernels;

namespace Hicr.Benchmarks.Comparisons;

/// <summary>The kernel beside C++ that knows every size at compile time. Each side's figure is its fastest of 100 evaluations.</summary>
internal static class KernelComparison
{
    public static void Run(Bench bench)
    {
        bench.Run(
            "g++",
            "-O3",
            "-march=native",
            "-mprefer-vector-width=512",
            "-ffast-math",
            Bench.Shared("reference/kernel_limit.cpp"),
            "-o",
            bench.Scratch("limit")
        );
        var peer = double.Parse(bench.Run(bench.Scratch("limit")).Output.Split(' ')[0], CultureInfo.InvariantCulture);

        var kernel = new KernelBenchmarks();
        kernel.Setup();
        kernel.PsiAndGradient();
        var (ours, before) = (double.MaxValue, GC.GetAllocatedBytesForCurrentThread());
        for (var run = 0; run < 100; run++)
        {
            var began = Stopwatch.GetTimestamp();
            kernel.PsiAndGradient();
            ours = Math.Min(ours, Stopwatch.GetElapsedTime(began).TotalNanoseconds / KernelBenchmarks.Rows);
        }

        var allocated = GC.GetAllocatedBytesForCurrentThread() - before;
        Bench.Report(
            "Ψ and gradient against C++",
            $"{ours:0} against {peer:0} ns a row: {ours / peer:0.00} times; {allocated} bytes allocated",
            "at most 1.2 times, no allocation",
            ours <= 1.2 * peer && allocated == 0
        );
    }
}
