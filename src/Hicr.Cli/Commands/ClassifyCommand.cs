using System.CommandLine;
using Hicr.Cli.Display;
using Hicr.Cli.Options;
using Hicr.Engine.Analyses.Results;
using Hicr.Files.Json;
using Hicr.Files.Output;

namespace Hicr.Cli.Commands;

internal sealed class ClassifyCommand : Command
{
    private readonly Terminal terminal;
    private readonly NewPeopleInput input;
    private readonly Argument<string> folder = new("DIR")
    {
        Description = "The folder that hicr fit wrote, or its result.json.",
    };

    public ClassifyCommand(Terminal terminal)
        : base(
            "classify",
            "Give class probabilities from covariates and outcome, as CSV. This is retrospective: it must not be used to predict."
        )
    {
        this.terminal = terminal;
        Add(folder);
        input = new NewPeopleInput(this, terminal);
        SetAction((parsed, cancellation) => Task.Run(() => Run(parsed), cancellation).WaitAsync(cancellation));
    }

    private void Run(ParseResult parsed)
    {
        var result = ResultJson.Read(parsed.GetRequiredValue(folder));
        var fitted = StoredModel.Restore(result);
        var people = input.Read(parsed, result.Data, withOutcome: true);
        if (result.Best.Classes == 1)
            terminal.Notice("note: The model has one class, so everybody is in it.");
        else if (people.Cohort.Time.Count(time => time > result.Data.LastTime) is > 0 and var late)
            terminal.Notice(
                $"note: The follow-up ended at {result.Data.LastTime}, so the probabilities of {late} row(s) with a later time are extrapolated."
            );
        ClassTable.Write(
            terminal.OutputStream,
            people,
            people.Cohort.Rows > 0
                ? fitted.ClassProbabilities(people.Cohort)
                : [.. result.Best.Weights.Select(_ => (double[])[])]
        );
    }
}
