using System.Globalization;
using Hicr.Engine.Frame.Simulation;

namespace Hicr.Benchmarks.Comparisons;

/// <summary>
/// The default analysis of the same people in each design of study, against that of their plain table.
/// </summary>
internal static class DesignComparison
{
    private const int People = 2_000;
    private const int Rounds = 3;

    public static void Run(Bench bench)
    {
        var population = PaperDesigns.Find("table1-b")! with { Rows = People };
        List<SimulatedPerson> people = [.. Simulator.Draw(population, seed: 1)];
        (string Name, string Options, string Header, IEnumerable<string> Rows)[] designs =
        [
            ("plain", "", "", people.Select(Cells)),
            ("five intervals a person", "--id id --entry entry", ",id,entry", FiveIntervals(people)),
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
    private static SimulatedPerson WithAnotherThird(SimulatedPerson person, SimulatedPerson donor) =>
        person with
        {
            Covariates = [.. person.Covariates[..2], donor.Covariates[2]],
        };

    /// <summary>
    /// Five intervals a person on average. Visits come at fixed times, since cuts that depend on the end of follow-up
    /// would give the outcome away.
    /// </summary>
    private static IEnumerable<string> FiveIntervals(List<SimulatedPerson> people)
    {
        var random = new Random(1);

        // The last interval is cut short, by half on average.
        var spacing = people.Average(person => person.Time) / 4.5;
        foreach (var (id, person) in people.Index())
        {
            for (var visit = 0; visit * spacing < person.Time; visit++)
            {
                var stop = Math.Min((visit + 1) * spacing, person.Time);
                var changed = WithAnotherThird(person, people[random.Next(people.Count)]);
                var interval = changed with { Time = stop, Outcome = stop == person.Time ? person.Outcome : 0 };
                yield return string.Create(CultureInfo.InvariantCulture, $"{Cells(interval)},{id},{visit * spacing}");
            }
        }
    }

    /// <summary>A fifth of the people have another value in each imputation.</summary>
    private static IEnumerable<string> Impute(List<SimulatedPerson> people, int imputation)
    {
        foreach (var (i, person) in people.Index())
        {
            var donor = people[(i + imputation) % people.Count];
            var imputed = i % 5 == 0 ? WithAnotherThird(person, donor) : person;
            yield return $"{Cells(imputed)},{imputation}";
        }
    }
}
