using System.CommandLine;
using Hicr.Cli.Display;
using Hicr.Cli.Options;
using Hicr.Engine;
using Hicr.Engine.Analyses.Results;
using Hicr.Engine.Frame.Cohorts;
using Hicr.Engine.Inference.Curves;
using Hicr.Files.Json;
using Hicr.Files.Output;

namespace Hicr.Cli.Commands;

internal sealed class PredictCommand : Command
{
    private readonly Terminal terminal;
    private readonly NewPeopleInput input;
    private readonly Argument<string> folder = new("DIR")
    {
        Description = "The folder that hicr fit wrote, or its result.json.",
    };
    private readonly Option<string> times = new("--times")
    {
        Description = "When to predict, in the units of the fit.",
        HelpName = "1,5,10",
        Required = true,
    };
    private readonly Option<bool> noIntervals = new("--no-intervals")
    {
        Description = "Leave out the 95% intervals, which take most of the time.",
    };
    private readonly Option<int?> threads = RunOptions.ThreadsOption();

    public PredictCommand(Terminal terminal)
        : base("predict", "Predict survival, incidence and hazards for new people from their covariates alone, as CSV.")
    {
        this.terminal = terminal;
        Add(folder);
        OptionKinds.AddAll(this, times, noIntervals, threads);
        input = new NewPeopleInput(this, terminal);
        SetAction(
            (parsed, cancellation) => Task.Run(() => Run(parsed, cancellation), cancellation).WaitAsync(cancellation)
        );
    }

    private static double[] Times(string list, DataSummary data)
    {
        var times = OptionKinds.Times(list);
        return times.Min() >= data.Origin
            ? times
            : throw new InputException(
                $"--times {times.Min()} is before the earliest entry, {data.Origin}, where the curves start. Times are on the scale of '{data.TimeColumn}'."
            );
    }

    private void Run(ParseResult parsed, CancellationToken cancellation)
    {
        var result = ResultJson.Read(parsed.GetRequiredValue(folder));
        var (data, fitted, hasBands) = (result.Data, StoredModel.Restore(result), !parsed.GetValue(noIntervals));
        var (at, cores) = (
            Times(parsed.GetRequiredValue(times), data),
            new Cores(RunOptions.Threads(parsed.GetValue(threads)), cancellation)
        );
        var people = input.Read(parsed, data, withOutcome: false);
        if (at.Where(time => time > data.LastTime).ToArray() is [_, ..] late)
            terminal.Notice(
                $"note: The follow-up ended at {data.LastTime}, so the predictions at {string.Join(", ", late)} are extrapolated."
            );
        if (data.Origin > 0)
            terminal.Notice(
                $"note: The predictions are for a person who is free of events at {data.Origin}, the earliest entry."
            );
        if (hasBands && fitted.Covariance is null)
            terminal.Notice("note: The fit has no error bars, so the intervals are empty.");

        var curves = PersonCurves.Predict(
            hasBands ? fitted : fitted with { Covariance = null },
            people.Cohort,
            at,
            cores
        );
        if (CurveTables.WritePeople(terminal.OutputStream, people, at, curves, hasBands) is > 0 and var rows)
            terminal.Notice(
                $"note: In {rows} row(s) survival falls below 1e-100, where hazards and crude survival cannot be computed. Those cells are empty."
            );
    }
}
