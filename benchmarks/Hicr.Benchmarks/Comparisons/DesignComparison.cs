using System.Globalization;
using Hicr.Engine.Frame.Simulation;

namespace Hicr.Benchmarks.Comparisons;

/// <summary>
/// The default analysis of the same people in each design of study, against that of their plain table.
/// </summary>
internal static class DesignComparison
{
    private const int People = 10_000;
    private const int Rounds = 3;

    public static void Run(Bench bench)
    {
        var population = PaperDesigns.Find("table1-b")! with { Rows = People };
        List<SimulatedPerson> people = [.. Simulator.Draw(population, seed: 1)];
        (string Name, string Options, string Header, IEnumerable<string> Rows)[] designs =
        [
            ("plain", "", "", people.Select(Cells)),
            ("five intervals a person", "--id id --entry entry", ",id,entry", people.SelectMany(FiveIntervals)),
            ("ten strata", "--strata centre", ",centre", people.Select((person, i) => $"{Cells(person)},{i % 10}")),
            ("weights", "--weights w", ",w", people.Select((person, i) => $"{Cells(person)},{1 + i % 3}")),
            ("twenty imputations", "--imputation m", ",m", Enumerable.Range(1, 20).SelectMany(m => Impute(people, m))),
        ];
        foreach (var (name, _, header, rows) in designs)
            File.WriteAllLines(bench.Scratch(name), rows.Prepend($"time,event,z1,z2,z3{header}"));

        // The designs take turns, so that a slow spell of the machine falls on all alike.
        var runs = Enumerable
            .Range(0, Rounds)
            .SelectMany(_ => designs)
            .ToLookup(
                design => design.Name,
                design =>
                    bench
                        .FitWithShapes(bench.Scratch(design.Name), "auto", $"--quiet {design.Options}".TrimEnd())
                        .Seconds
            );
        double Median(string name) => runs[name].Order().ElementAt(Rounds / 2);
        foreach (var (name, _, _, _) in designs[1..])
            Bench.Report(
                name,
                $"{Median(name):0.0} s against {Median("plain"):0.0}: {Median(name) / Median("plain"):0.00} times"
            );
    }

    private static string Cells(SimulatedPerson person) =>
        string.Create(
            CultureInfo.InvariantCulture,
            $"{person.Time},{person.Outcome},{string.Join(',', person.Covariates)}"
        );

    /// <summary>
    /// The third covariate has no effect, so it can change or be imputed and leave the same model to be found.
    /// </summary>
    private static SimulatedPerson WithAnotherThird(SimulatedPerson person, double angle) =>
        person with
        {
            Covariates = [.. person.Covariates[..2], Math.Sqrt(2) * Math.Sin(angle)],
        };

    private static IEnumerable<string> FiveIntervals(SimulatedPerson person, int id)
    {
        for (var part = 1; part <= 5; part++)
        {
            var changed = WithAnotherThird(person, angle: 5 * id + part);
            var interval = changed with { Time = person.Time * part / 5, Outcome = part == 5 ? person.Outcome : 0 };
            yield return $"{Cells(interval)},{id},{person.Time * (part - 1) / 5}";
        }
    }

    /// <summary>A fifth of the people have another value in each imputation.</summary>
    private static IEnumerable<string> Impute(List<SimulatedPerson> people, int imputation) =>
        people.Select(
            (person, i) =>
                $"{Cells(i % 5 == 0 ? WithAnotherThird(person, angle: i * imputation) : person)},{imputation}"
        );
}
