using System.Globalization;
using Hicr.Cli.Display;
using Hicr.Engine.Frame.Simulation;
using Hicr.Files.Json;
using Hicr.Testing;

namespace Hicr.Cli.Tests.Curves;

/// <summary>
/// One fit of the paper's design B that several tests read. Its strong covariate is named like an HTML tag, and z3
/// has become the factor "site".
/// </summary>
public sealed class FittedFolder : IAsyncLifetime, IDisposable
{
    public const string Tag = "<img src=x onerror=f()>";
    private const string Options = "--time time --event event --classes 1,2 --knots 0 --baseline even --restarts 3";

    private readonly Scratch scratch = new();

    public string Data => scratch["my cohort.csv"];

    public string Folder => scratch["out"];

    /// <summary>The cells of a CSV text that needs no quotes, by column name.</summary>
    public static List<Dictionary<string, string>> Rows(string csv)
    {
        var lines = csv.TrimEnd('\n').Split('\n');
        var header = lines[0].Split(',');
        return [.. lines.Skip(1).Select(line => header.Zip(line.Split(',')).ToDictionary())];
    }

    public static double Number(string cell) => double.Parse(cell, CultureInfo.InvariantCulture);

    public string Read(string file) => File.ReadAllText(Path.Combine(Folder, file));

    public IEnumerable<string> Warnings() => ResultJson.Read(Folder).Warnings.Select(warning => warning.Message);

    /// <summary>The arguments that make this fit in a folder.</summary>
    public string[] Fit(string folder, params string[] moreOptions) =>
        ["fit", Data, .. Options.Split(' '), "--out", folder, .. moreOptions];

    public async ValueTask InitializeAsync()
    {
        List<string> lines = [$"time,event,{Tag},site"];
        foreach (var person in Simulator.Draw(PaperDesigns.Find("table1-b")! with { Rows = 600 }, 1))
        {
            var strongCovariate = 50 + 10 * person.Covariates[0];
            var site = person.Covariates[2] > 0 ? "north" : "south";
            lines.Add($"{person.Time},{person.Outcome},{strongCovariate},{site}");
        }

        await File.WriteAllLinesAsync(Data, lines);

        using var error = new StringWriter();
        var terminal = new Terminal(Stream.Null, TextWriter.Synchronized(error), isInteractive: false);
        var status = await App.RunAsync(Fit(Folder), terminal, default);
        Assert.True(status == 0, error.ToString());
    }

    public void Dispose() => scratch.Dispose();

    public ValueTask DisposeAsync()
    {
        Dispose();
        return ValueTask.CompletedTask;
    }
}
