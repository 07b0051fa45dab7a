using Hicr.Engine.Numerics.LinearAlgebra;

namespace Hicr.Engine.Frame.Cohorts;

/// <summary>
/// How people's covariates and strata change during follow-up. Each person has intervals (start, stop] in order of
/// time, which do not overlap. Time between two of them is not at risk.
/// </summary>
/// <param name="First">The place of each person's first interval, and then the number of intervals.</param>
/// <param name="Start">When each interval begins.</param>
/// <param name="Stop">When it ends.</param>
/// <param name="Z">The covariates during it, as [covariate][interval].</param>
/// <param name="Strata">The stratum during it, or null if there are none.</param>
internal sealed record Paths(int[] First, double[] Start, double[] Stop, double[][] Z, Strata? Strata)
{
    /// <summary>
    /// Makes people of rows that are intervals. Two that follow each other with nothing changed become one, so that
    /// it never matters where a table happens to cut a person's time.
    /// </summary>
    /// <param name="rows">Each person's rows together and in order of time, with an entry.</param>
    /// <param name="first">The place of each person's first row, and then the number of rows.</param>
    public static Cohort Join(Cohort rows, int[] first)
    {
        List<int> firstIntervals = [];
        List<int> startingRows = [];
        List<double> stops = [];
        for (var person = 0; person < first.Length - 1; person++)
        {
            firstIntervals.Add(stops.Count);
            for (var row = first[person]; row < first[person + 1]; row++)
            {
                if (row > first[person] && ContinuesUnchanged(rows, row))
                {
                    stops[^1] = rows.Time[row];
                    continue;
                }

                startingRows.Add(row);
                stops.Add(rows.Time[row]);
            }
        }

        var lastRows = Array.ConvertAll(first[1..], next => next - 1);
        var people = rows.Subset(first[..^1]) with
        {
            Time = Vectors.Pick(rows.Time, lastRows),
            Outcome = Vectors.Pick(rows.Outcome, lastRows),
        };
        if (stops.Count == people.Rows)
            return people;

        var intervals = rows.Subset([.. startingRows]);
        var paths = new Paths(
            [.. firstIntervals, stops.Count],
            intervals.Entry!,
            [.. stops],
            intervals.Z,
            intervals.Strata
        );
        return people with { Paths = paths };
    }

    public int CountOf(int person) => First[person + 1] - First[person];

    public int LastOf(int person) => First[person + 1] - 1;

    public IEnumerable<int> IntervalsOf(int person) => Enumerable.Range(First[person], CountOf(person));

    public int StratumOf(int interval) => Strata?.OfRow[interval] ?? 0;

    /// <summary>The person whom each interval belongs to.</summary>
    public int[] Owners() =>
        [.. Enumerable.Range(0, First.Length - 1).SelectMany(person => Enumerable.Repeat(person, CountOf(person)))];

    /// <summary>Whether a covariate changes for anybody.</summary>
    public bool Changes(int covariate)
    {
        for (var person = 0; person < First.Length - 1; person++)
        {
            var values = Z[covariate].AsSpan(First[person], CountOf(person));
            if (values.ContainsAnyExcept(values[0]))
                return true;
        }

        return false;
    }

    /// <summary>The paths of the given people (repeats allowed).</summary>
    public Paths Subset(int[] people) => Gather([.. people.Select(person => IntervalsOf(person).ToArray())]);

    /// <summary>
    /// The paths if each person left at another time after their entry. The last interval that has begun ends then.
    /// </summary>
    public Paths EndingAt(double[] exits)
    {
        var kept = exits.Select((exit, person) => IntervalsOf(person).Where(i => Start[i] < exit).ToArray());
        var paths = Gather([.. kept]);
        for (var person = 0; person < exits.Length; person++)
            paths.Stop[paths.LastOf(person)] = exits[person];
        return paths;
    }

    /// <summary>
    /// A cohort with a row for each interval of these people. All but a person's last count as censored.
    /// </summary>
    public Cohort AsRows(Cohort people)
    {
        var outcomes = new int[Start.Length];
        for (var person = 0; person < people.Rows; person++)
            outcomes[LastOf(person)] = people.Outcome[person];

        var owners = Owners();

        return new Cohort(Stop, outcomes, Z, people.Risks, people.Covariates, Start)
        {
            Strata = Strata,
            Frequencies = people.Frequencies is null ? null : Vectors.Pick(people.Frequencies, owners),
            SamplingWeights = people.SamplingWeights is null ? null : Vectors.Pick(people.SamplingWeights, owners),
        };
    }

    private static bool ContinuesUnchanged(Cohort rows, int row) =>
        rows.Entry![row] == rows.Time[row - 1]
        && rows.StratumOf(row) == rows.StratumOf(row - 1)
        && Array.TrueForAll(rows.Z, z => z[row] == z[row - 1]);

    private Paths Gather(int[][] intervalsByPerson)
    {
        var first = new int[intervalsByPerson.Length + 1];
        for (var person = 0; person < intervalsByPerson.Length; person++)
            first[person + 1] = first[person] + intervalsByPerson[person].Length;

        int[] intervals = [.. intervalsByPerson.SelectMany(own => own)];
        var z = Array.ConvertAll(Z, column => Vectors.Pick(column, intervals));
        return new Paths(
            first,
            Vectors.Pick(Start, intervals),
            Vectors.Pick(Stop, intervals),
            z,
            Strata?.Subset(intervals)
        );
    }
}
