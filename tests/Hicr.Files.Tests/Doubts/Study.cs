using System.Text;
using MathNet.Numerics.Distributions;

namespace Hicr.Files.Tests.Doubts;

/// <summary>One person of a <see cref="Study"/>. Time is in years, and the outcome is 0, 1 or 2.</summary>
internal sealed record Person(int Row, double Age, double Marker, double Enrolled, double Time, int Outcome);

/// <summary>A simulated cohort with two risks, to whose table a test adds columns.</summary>
internal sealed class Study
{
    public const double End = 2015;

    private readonly Dictionary<string, string[]> columns = [];

    /// <param name="rows">The number of people.</param>
    /// <param name="seed">Decides everything.</param>
    /// <param name="markerRatio">The hazard ratio for one standard deviation of the marker.</param>
    public Study(int rows = 400, int seed = 1, double markerRatio = 1.7)
    {
        Random = new Random(seed);
        People = [.. Enumerable.Range(0, rows).Select(row => Draw(row, markerRatio))];
        With("time", person => Math.Round(person.Time, 3));
        With("event", person => person.Outcome);
        With("age", person => Math.Floor(person.Age));
        With("marker", person => Math.Round(person.Marker, 2));
    }

    public Random Random { get; }

    public Person[] People { get; }

    /// <summary>Adds a column, or replaces the one of that name. Null is an empty cell.</summary>
    public Study With(string name, Func<Person, object?> cell)
    {
        columns[name] = Array.ConvertAll(People, person => $"{cell(person)}");
        return this;
    }

    /// <summary>Overwrites the first cells of a column.</summary>
    public Study Spoil(string name, params string[] cells)
    {
        cells.CopyTo(columns[name], 0);
        return this;
    }

    public double Gauss(double mean, double sd) => Normal.Sample(Random, mean, sd);

    public override string ToString()
    {
        var table = new StringBuilder().AppendJoin(',', columns.Keys).Append('\n');
        foreach (var person in People)
            table.AppendJoin(',', columns.Values.Select(cells => cells[person.Row])).Append('\n');
        return table.ToString();
    }

    private Person Draw(int row, double markerRatio)
    {
        var age = Gauss(60, 9);
        var marker = Gauss(0, 1);
        var enrolled = 2000 + 8 * Random.NextDouble();
        double[] times =
        [
            Math.Min(End - enrolled, Exponential.Sample(Random, 0.02)),
            Exponential.Sample(Random, 0.05 * Math.Pow(markerRatio, marker)),
            Exponential.Sample(Random, 0.025 * Math.Pow(1.06, age - 60)),
        ];
        return new Person(row, age, marker, enrolled, times.Min() + 0.002, Array.IndexOf(times, times.Min()));
    }
}
