using System.CommandLine;
using Hicr.Cli.Display;
using Hicr.Cli.Options;
using Hicr.Engine.Analyses.Results;
using Hicr.Engine.Frame.Cohorts;
using Hicr.Files.Input;
using Hicr.Files.Json;
using Hicr.Files.Output;

namespace Hicr.Cli.Commands;

/// <summary><c>hicr classify</c>: each person's class probabilities under a fitted model.</summary>
internal sealed class ClassifyCommand : Command
{
    private const string Help =
        "Give class probabilities from covariates and outcome, as CSV. "
        + "This is retrospective: it must not be used to predict.";

    private readonly Terminal terminal;
    private readonly NewPeopleInput input;
    private readonly Argument<string> folder = new("DIR")
    {
        Description = "The folder that hicr fit wrote, or its result.json.",
    };

    public ClassifyCommand(Terminal terminal)
        : base("classify", Help)
    {
        this.terminal = terminal;
        Add(folder);
        input = new NewPeopleInput(this, terminal);
        SetAction(RunAsync);
    }

    // Reading a table cannot be cancelled, so on Ctrl+C only the wait for it ends.
    private Task RunAsync(ParseResult parsed, CancellationToken cancellation) =>
        Task.Run(() => Run(parsed), cancellation).WaitAsync(cancellation);

    private void Run(ParseResult parsed)
    {
        var result = ResultJson.Read(parsed.GetRequiredValue(folder));
        var fitted = StoredModel.Restore(result);
        var people = input.Read(parsed, result.Data, new NewPeopleOptions { WithOutcome = true });
        if (result.Best.Classes == 1)
            terminal.Notice("note: The model has one class, so everybody is in it.");
        else
            NoteExtrapolation(people.Cohort, result.Data.LastTime);

        var probabilities = people.Cohort.Rows > 0 ? fitted.ClassProbabilities(people.Cohort) : EmptyColumns(result);
        ClassTable.Write(terminal.OutputStream, people, probabilities);
    }

    private void NoteExtrapolation(Cohort people, double lastFittedTime)
    {
        var laterRows = people.Time.Count(time => time > lastFittedTime);
        if (laterRows > 0)
        {
            terminal.Notice(
                $"note: The follow-up ended at {lastFittedTime}, "
                    + $"so the probabilities of {laterRows} row(s) with a later time are extrapolated."
            );
        }
    }

    /// <summary>The probabilities of nobody. The table still gets a column for each class.</summary>
    private static double[][] EmptyColumns(AnalysisResult result) =>
        [.. result.Best.Weights.Select(_ => Array.Empty<double>())];
}
