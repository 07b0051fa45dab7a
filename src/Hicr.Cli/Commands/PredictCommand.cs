using System.CommandLine;
using Hicr.Cli.Display;
using Hicr.Cli.Options;
using Hicr.Engine;
using Hicr.Engine.Analyses.Results;
using Hicr.Engine.Frame.Cohorts;
using Hicr.Engine.Inference.Curves;
using Hicr.Files.Input;
using Hicr.Files.Json;
using Hicr.Files.Output;

namespace Hicr.Cli.Commands;

/// <summary><c>hicr predict</c>: the curves of new people under a fitted model, at chosen times.</summary>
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
    private readonly Option<string> entry = OptionKinds.Text(
        "--entry",
        "COL",
        "With --id: when each row of a person's path starts. [default: that of a fit with intervals]"
    );
    private readonly Option<int?> threads = RunOptions.ThreadsOption();

    public PredictCommand(Terminal terminal)
        : base("predict", "Predict survival, incidence and hazards for new people from their covariates alone, as CSV.")
    {
        this.terminal = terminal;
        Add(folder);
        OptionKinds.AddAll(this, times, entry, noIntervals, threads);
        input = new NewPeopleInput(this, terminal);
        SetAction(RunAsync);
    }

    // Reading a table cannot be cancelled, so on Ctrl+C only the wait for it ends.
    private Task RunAsync(ParseResult parsed, CancellationToken cancellation) =>
        Task.Run(() => Run(parsed, cancellation), cancellation).WaitAsync(cancellation);

    private void Run(ParseResult parsed, CancellationToken cancellation)
    {
        var result = ResultJson.Read(parsed.GetRequiredValue(folder));
        var fitted = StoredModel.Restore(result);
        var predictionTimes = ReadTimes(parsed, result.Data);
        var cores = new Cores(RunOptions.Threads(parsed.GetValue(threads)), cancellation);
        var people = input.Read(parsed, result.Data, new NewPeopleOptions { Entry = parsed.GetValue(entry) });
        NoteLimitsOfFollowUp(result.Data, predictionTimes);
        NoteLimitsOfStrata(result.Data, people.Cohort, predictionTimes.Max());

        // A model without a covariance matrix gives no intervals.
        var withIntervals = !parsed.GetValue(noIntervals);
        if (!withIntervals)
            fitted = fitted with { Covariance = null };
        else if (fitted.Covariance is null)
            terminal.Notice("note: The fit has no error bars, so the intervals are empty.");

        var curves = PersonCurves.Predict(fitted, people.Cohort, predictionTimes, cores);
        var rowsWithGaps = CurveTables.WritePeople(
            terminal.OutputStream,
            people,
            predictionTimes,
            curves,
            withIntervals
        );
        if (rowsWithGaps > 0)
        {
            terminal.Notice(
                $"note: In {rowsWithGaps} row(s) survival falls below 1e-100, "
                    + "where hazards and crude survival cannot be computed. Those cells are empty."
            );
        }
    }

    private double[] ReadTimes(ParseResult parsed, DataSummary data)
    {
        var predictionTimes = OptionKinds.Times(parsed.GetRequiredValue(times));
        var earliest = predictionTimes.Min();
        if (earliest < data.Origin)
        {
            throw new InputException(
                $"--times {earliest} is before the earliest entry, {data.Origin}, where the curves start. "
                    + $"Times are on the scale of '{data.TimeColumn}'."
            );
        }

        return predictionTimes;
    }

    private void NoteLimitsOfStrata(DataSummary data, Cohort people, double lastTime)
    {
        foreach (var stratum in people.Strata?.OfRow.Distinct().Order().ToList() ?? [])
        {
            var level = data.Strata!.Levels[stratum];
            var name = $"{data.Strata.Column}={level.Name}";
            if (level.OriginIn(data) > data.Origin)
                terminal.Notice(
                    $"note: In {name}, predictions are for a person who is free of events at "
                        + $"{level.FirstTime}, its first entry."
                );
            if (level.LastTime < lastTime && level.LastTime < data.LastTime)
                terminal.Notice(
                    $"note: In {name}, follow-up ended at {level.LastTime}, and later predictions are extrapolated."
                );
        }
    }

    private void NoteLimitsOfFollowUp(DataSummary data, double[] predictionTimes)
    {
        var lateTimes = Array.FindAll(predictionTimes, time => time > data.LastTime);
        if (lateTimes.Length > 0)
        {
            terminal.Notice(
                $"note: The follow-up ended at {data.LastTime}, "
                    + $"so the predictions at {string.Join(", ", lateTimes)} are extrapolated."
            );
        }

        if (data.Origin > 0)
        {
            terminal.Notice(
                $"note: The predictions are for a person who is free of events at {data.Origin}, the earliest entry."
            );
        }
    }
}
