using System.CommandLine;
using Hicr.Cli.Display;
using Hicr.Cli.Options;
using Hicr.Engine;
using Hicr.Engine.Frame.Simulation;
using Hicr.Files.Json;
using Hicr.Files.Output;

namespace Hicr.Cli.Commands;

/// <summary><c>hicr simulate</c>: draws a cohort from a built-in design or the user's own.</summary>
internal sealed class SimulateCommand : Command
{
    private const double DefaultSeparation = 4;

    private static readonly string DesignNames = string.Join(
        ", ",
        [.. PaperDesigns.Names, .. ModelDesigns.All.Keys, .. StudyDesigns.All.Keys]
    );

    private readonly Terminal terminal;
    private readonly Option<string> design = new("--design")
    {
        Description = $"{DesignNames}, or a JSON file with your own.",
        HelpName = "NAME|FILE",
        Required = true,
    };
    private readonly Option<int?> rows = OptionKinds.Optional<int>(
        "--rows",
        "How many people. [default: the design's]"
    );
    private readonly Option<long> seed = OptionKinds.Number("--seed", "The same seed gives the same cohort.", 1L);
    private readonly Option<double?> separation = OptionKinds.Optional<double>(
        "--separation",
        $"How far apart the classes of three-classes are (the paper's ϱ). [default: {DefaultSeparation}]"
    );
    private readonly Option<bool> withClass = new("--with-class")
    {
        Description = "Add each person's true class as a last column.",
    };

    public SimulateCommand(Terminal terminal)
        : base("simulate", "Write a simulated cohort as CSV.")
    {
        this.terminal = terminal;
        OptionKinds.AddAll(this, design, rows, seed, separation, withClass);
        SetAction((parsed, cancellation) => Task.Run(() => Run(parsed, cancellation), cancellation));
    }

    private void Run(ParseResult parsed, CancellationToken cancellation)
    {
        var chosen = FindDesign(parsed.GetRequiredValue(design), parsed.GetValue(separation));
        if (parsed.GetValue(rows) is { } rowCount)
            chosen = chosen with { Rows = rowCount };
        new SimulatedTable(chosen, parsed.GetValue(seed), parsed.GetValue(withClass)).Write(
            terminal.OutputStream,
            cancellation
        );
    }

    private static CohortDesign FindDesign(string name, double? separation)
    {
        if (separation is not null && name != PaperDesigns.ThreeClassesName)
            throw new InputException($"--separation goes with --design {PaperDesigns.ThreeClassesName} only.");

        var builtIn = PaperDesigns.Find(name, separation ?? DefaultSeparation)
            ?? ModelDesigns.All.GetValueOrDefault(name)
            ?? StudyDesigns.All.GetValueOrDefault(name);
        if (builtIn is not null)
            return builtIn;
        if (!File.Exists(name))
            throw new InputException($"'{name}' is neither a file nor one of the designs {DesignNames}.");
        return DesignJson.Read(name);
    }
}
