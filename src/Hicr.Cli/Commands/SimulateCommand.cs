using System.CommandLine;
using Hicr.Cli.Display;
using Hicr.Cli.Options;
using Hicr.Engine;
using Hicr.Engine.Frame.Simulation;
using Hicr.Files.Json;
using Hicr.Files.Output;

namespace Hicr.Cli.Commands;

internal sealed class SimulateCommand : Command
{
    private static readonly string Known = string.Join(", ", [.. PaperDesigns.Names, .. ModelDesigns.All.Keys]);
    private readonly Terminal terminal;
    private readonly Option<string> design = new("--design")
    {
        Description = $"{Known}, or a JSON file with your own.",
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
        "How far apart the classes of three-classes are (the paper's ϱ). [default: 4]"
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
        var name = parsed.GetRequiredValue(design);
        if (parsed.GetValue(separation) is not null && name != PaperDesigns.ThreeClassesName)
            throw new InputException($"--separation goes with --design {PaperDesigns.ThreeClassesName} only.");
        var chosen = PaperDesigns.Find(name, parsed.GetValue(separation) ?? 4)
            ?? ModelDesigns.All.GetValueOrDefault(name)
            ?? (
                File.Exists(name)
                    ? DesignJson.Read(name)
                    : throw new InputException($"'{name}' is neither a file nor one of the designs {Known}.")
            );
        var people = Simulator.Draw(chosen with { Rows = parsed.GetValue(rows) ?? chosen.Rows }, parsed.GetValue(seed));

        var hasClass = parsed.GetValue(withClass);
        using var csv = new CsvWriter(terminal.OutputStream);
        string[] first = chosen.LastEntry is null ? ["time", "event"] : ["time", "event", "entry"];
        csv.Header([
            .. first,
            .. Enumerable.Range(1, chosen.Covariates).Select(j => $"z{j}"),
            .. hasClass ? ["class"] : Array.Empty<string>(),
        ]);
        foreach (var person in people)
        {
            cancellation.ThrowIfCancellationRequested();
            csv.Number(person.Time).Number(person.Outcome);
            if (chosen.LastEntry is not null)
                csv.Number(person.Entry);
            foreach (var value in person.Covariates)
                csv.Number(value);
            if (hasClass)
                csv.Number(person.Class);
            csv.EndRow();
        }
    }
}
