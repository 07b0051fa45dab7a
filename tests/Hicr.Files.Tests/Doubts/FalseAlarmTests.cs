using MathNet.Numerics.Distributions;

namespace Hicr.Files.Tests.Doubts;

/// <summary>False alarms teach people to ignore warnings.</summary>
public sealed class FalseAlarmTests : DoubtTest
{
    private const int Tables = 200;

    // Many of these reach 7, 9, 77, 99, 999 or −1 honestly.
    private static readonly Dictionary<string, Func<Study, Person, object>> Honest = new()
    {
        ["sex"] = (study, _) => study.Random.Next(2) == 0 ? "F" : "M",
        ["rare"] = (study, _) => study.Random.Next(12) == 0 ? 1 : 0,
        ["stage"] = (study, _) => study.Random.Next(1, 5),
        ["decile"] = (study, _) => study.Random.Next(1, 11),
        ["gleason"] = (study, _) => 6 + Binomial.Sample(study.Random, 0.3, 4),
        ["agreement"] = (study, _) => study.Random.Next(-2, 3),
        ["children"] = (study, _) => Poisson.Sample(study.Random, 1.8),
        ["nodes"] = (study, _) => NegativeBinomial.Sample(study.Random, 0.7, 0.2),
        ["education"] = (study, _) => 7 + Poisson.Sample(study.Random, 4),
        ["pulse"] = (study, _) => Math.Round(study.Gauss(72, 10)),
        ["saturation"] = (study, _) => 100 - Poisson.Sample(study.Random, 3),
        ["karnofsky"] = (study, _) => 100 - 10 * Binomial.Sample(study.Random, 0.3, 7),
        ["weight"] = (study, _) => Math.Round(study.Gauss(78, 14), 1),
        ["crp"] = (study, _) => Math.Round(Math.Exp(study.Gauss(1, 1.2)), 1),
        ["ferritin"] = (study, _) => Math.Round(Math.Exp(study.Gauss(5, 1))),
        ["pack_years"] = (study, _) => study.Random.Next(2) * Math.Round(Math.Exp(study.Gauss(2.5, 0.7))),
        ["weight_change"] = (study, _) => Math.Round(study.Gauss(2, 3)),
        ["income"] = (study, _) => Math.Round(Math.Exp(study.Gauss(10, 0.6))),
        ["year"] = (_, person) => Math.Floor(person.Enrolled),
        ["born"] = (study, person) => Math.Floor(person.Enrolled - person.Age),
        ["age_at_onset"] = (study, person) => Math.Floor(person.Age - 8 * study.Random.NextDouble()),
        ["site_id"] = (study, _) => $"S{study.Random.Next(3)}",
    };

    [Fact]
    public void No_clean_table_gets_a_warning()
    {
        List<string> alarms = [];
        for (var seed = 1; seed <= Tables; seed++)
        {
            var (study, hasEntry) = CleanTable(seed);
            var dataset = Read(study, Usual with { Entry = hasEntry ? "entry" : null });
            alarms.AddRange(
                dataset.Warnings.Select(warning => $"{seed} ({study.People.Length} rows): {warning.Message}")
            );
        }

        Assert.True(alarms.Count == 0, string.Join('\n', alarms));
    }

    private static (Study Study, bool HasEntry) CleanTable(int seed)
    {
        var design = new Random(-seed - Tables);
        var rows = (int)(80 * Math.Pow(50, design.NextDouble()));
        var study = new Study(rows, seed, markerRatio: 1 + 4 * design.NextDouble());

        // Times are in years, months or days, and mostly whole numbers.
        var unitsInYear = new[] { 1, 12, 365.25 }[design.Next(3)];
        if (design.Next(4) > 0)
            study.With("time", person => Math.Ceiling(unitsInYear * person.Time));
        var hasEntry = design.Next(6) == 0;
        if (hasEntry)
        {
            // A tenth enter at the youngest age, since curves that start on a handful deserve their warning.
            static double Entry(Person person) => Math.Max(56, 55 + 10 * (person.Enrolled % 1));
            study.With("entry", person => Math.Round(Entry(person), 3));
            study.With("time", person => Math.Round(Entry(person) + person.Time, 3));
        }

        if (design.Next(2) == 0)
            study.With("id", person => 1001 + person.Row);
        foreach (var (name, draw) in Honest.Where(_ => design.Next(3) == 0))
        {
            var shareMissing = design.Next(4) == 0 ? 0.03 : 0;
            study.With(name, person => study.Random.NextDouble() < shareMissing ? "NA" : draw(study, person));
        }

        return (study, hasEntry);
    }
}
