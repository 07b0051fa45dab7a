using System.Globalization;
using Hicr.Cli.Display;
using Hicr.Engine.Frame.Simulation;
using Hicr.Testing;

namespace Hicr.Cli.Tests.Curves;

/// <summary>One fit of the paper's design B that several tests read. Its strong covariate is named like an HTML tag, and z3 has become a factor.</summary>
public sealed class FittedFolder : IAsyncLifetime, IDisposable
{
    public const string Tag = "<img src=x onerror=f()>";
    private readonly Scratch scratch = new();

    public string Data => scratch["my cohort.csv"];

    public string Folder => scratch["out"];

    /// <summary>The cells of a CSV text that needs no quotes, by column name.</summary>
    public static List<Dictionary<string, string>> Rows(string csv)
    {
        var lines = csv.TrimEnd('\n').Split('\n').Select(line => line.Split(',')).ToList();
        return [.. lines.Skip(1).Select(line => lines[0].Zip(line).ToDictionary())];
    }

    public static double Number(string cell) => double.Parse(cell, CultureInfo.InvariantCulture);

    public string Read(string file) => File.ReadAllText(Path.Combine(Folder, file));

    public string[] Fit(string folder, params string[] options) =>
        [
            "fit",
            Data,
            "--time",
            "time",
            "--event",
            "event",
            "--classes",
            "1,2",
            "--knots",
            "0",
            "--baseline",
            "even",
            "--restarts",
            "3",
            "--out",
            folder,
            .. options,
        ];

    public async ValueTask InitializeAsync()
    {
        var people = Simulator.Draw(PaperDesigns.Find("table1-b")! with { Rows = 600 }, 1);
        await File.WriteAllLinesAsync(
            Data,
            [
                $"time,event,{Tag},site",
                .. people.Select(one =>
                    $"{one.Time},{one.Outcome},{50 + 10 * one.Covariates[0]},{(one.Covariates[2] > 0 ? "north" : "south")}"
                ),
            ]
        );
        using var error = new StringWriter();
        Assert.True(
            await App.RunAsync(Fit(Folder), new Terminal(Stream.Null, TextWriter.Synchronized(error), false), default)
                == 0,
            error.ToString()
        );
    }

    public void Dispose() => scratch.Dispose();

    public ValueTask DisposeAsync()
    {
        Dispose();
        return ValueTask.CompletedTask;
    }
}
