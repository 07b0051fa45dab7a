using BenchmarkDotNet.Running;
using Hicr.Benchmarks.Comparisons;
using Hicr.Benchmarks.Soaking;

if (args is ["kernels", .. var options])
{
    string[] defaultOptions = ["--filter", "*", "--inProcess", "--job", "short"];
    BenchmarkSwitcher.FromAssembly(typeof(Bench).Assembly).Run(options is [] ? defaultOptions : options);
    return 0;
}

if (args is ["soak"])
    return await SoakCommand.RunAsync();

if (args is [ReadingComparison.Child, var table])
    return ReadingComparison.Read(table);

Dictionary<string, Action<Bench>> comparisons = new()
{
    ["kernel"] = KernelComparison.Run,
    ["shares"] = SharesComparison.Run,
    ["nodes"] = NodesComparison.Run,
    ["coordinator"] = CoordinatorComparison.Run,
    ["python"] = PeerComparison.RunPython,
    ["flexmix"] = PeerComparison.RunFlexmix,
    ["grid"] = ReleaseComparison.RunGrid,
    ["start-up"] = ReleaseComparison.RunStartUp,
    ["rows"] = ScaleComparison.RunRows,
    ["biobank"] = ReleaseComparison.RunBiobank,
    ["biobank-default"] = Biobank.RunDefault,
    ["threads"] = ScaleComparison.RunThreads,
    ["designs"] = DesignComparison.Run,
    ["gaussian"] = ReleaseComparison.RunGaussian,
    ["reading"] = ReadingComparison.Run,
    ["curves"] = CurvesComparison.Run,
};
if (args.Except(comparisons.Keys).Any())
{
    Console.Error.WriteLine(
        $"Name any of {string.Join(", ", comparisons.Keys)}; nothing for all of them; "
            + "'kernels' for BenchmarkDotNet; or 'soak' for a pool under random faults."
    );
    return 2;
}

using var bench = new Bench();
string[] chosen = args is [] ? [.. comparisons.Keys] : args;
foreach (var name in chosen)
    comparisons[name](bench);
return 0;
