using System.Globalization;
using Hicr.Engine;
using Hicr.Engine.Frame.Simulation;
using Hicr.Engine.Numerics.LinearAlgebra;

namespace Hicr.Files.Output;

/// <summary>Writes simulated people as the table that their study would have.</summary>
internal sealed class SimulatedTable(CohortDesign design, long seed, bool withClass)
{
    private const double DaysInYear = 365.25;
    private const int DaysOfRecruitment = 3652;

    private bool HasEntry => design.LastEntry is not null || design.Visits is not null;

    public void Write(Stream stream, CancellationToken cancellation)
    {
        var rows = Rows(Simulator.Draw(design, seed));
        if (design.RoundTo is { } step)
            rows = Count(rows, step);
        if (design.Imputations is { } imputations)
            rows = Impute([.. rows], imputations);

        var columns = Columns();
        using var csv = new CsvWriter(stream);
        csv.Header(columns.Select(column => column.Name));
        foreach (var row in rows)
        {
            cancellation.ThrowIfCancellationRequested();
            foreach (var column in columns)
                column.Write(csv, row);
            csv.EndRow();
        }
    }

    /// <summary>The columns that the design calls for, each with how its cell is written.</summary>
    private List<(string Name, Action<CsvWriter, Row> Write)> Columns()
    {
        List<(string, Action<CsvWriter, Row>)> columns = [];
        void AddNumber(bool isWanted, string name, Func<Row, double> value)
        {
            if (isWanted)
                columns.Add((name, (csv, row) => csv.Number(value(row))));
        }

        void AddTime(bool isWanted, string name, Func<Row, double> time)
        {
            if (isWanted && design.FirstYear is not null)
                columns.Add((name, (csv, row) => csv.Text(Date(row.Origin, time(row)))));
            else
                AddNumber(isWanted, name, time);
        }

        AddNumber(design.Imputations is not null, ".imp", row => row.Imputation);
        AddNumber(design.Imputations is not null, ".id", row => row.Id);
        AddNumber(design.Visits is not null, "id", row => row.Id);
        AddTime(design.FirstYear is not null, "origin", _ => 0);
        AddTime(true, "time", row => row.Person.Time);
        AddNumber(true, "event", row => row.Person.Outcome);
        AddTime(HasEntry, "entry", row => row.Person.Entry);
        foreach (var j in Enumerable.Range(0, design.Covariates))
            AddNumber(true, $"z{j + 1}", row => row.Person.Covariates[j]);
        AddNumber(design.Strata is not null, "stratum", row => row.Person.Stratum + 1);
        AddNumber(design.Subcohort is not null, "weight", row => row.Person.Weight);
        AddNumber(design.RoundTo is not null, "frequency", row => row.Frequency);
        AddNumber(withClass, "class", row => row.Person.Class);
        return columns;
    }

    private IEnumerable<Row> Rows(IEnumerable<SimulatedPerson> people)
    {
        var random = RandomStreams.Create(seed, "dates");
        var firstDay = new DateOnly(design.FirstYear ?? 1, 1, 1);
        foreach (var (index, person) in people.Index())
        {
            var origin = firstDay.AddDays(random.Next(DaysOfRecruitment));
            foreach (var interval in person.Intervals(design.Visits))
                yield return new Row(interval, Id: index + 1, origin);
        }
    }

    /// <summary>One row for each kind of person, in order of time.</summary>
    private IEnumerable<Row> Count(IEnumerable<Row> rows, double step)
    {
        // In decimals, so that three steps of 0.1 are written as 0.3.
        double Round(double time) => (double)((decimal)Math.Ceiling(time / step) * (decimal)step);

        var rounded = rows.Select(row => row with { Person = row.Person with { Time = Round(row.Person.Time) } });
        var kinds = rounded.GroupBy(row =>
            (
                row.Person.Time,
                row.Person.Outcome,
                row.Person.Stratum,
                string.Join(',', row.Person.Covariates),
                withClass ? row.Person.Class : 0
            )
        );
        return kinds.Select(alike => alike.First() with { Frequency = alike.Count() }).OrderBy(row => row.Person.Time);
    }

    /// <summary>The incomplete original as imputation 0, and then each imputation, as R's mice stacks them.</summary>
    private IEnumerable<Row> Impute(List<Row> rows, ImputationDesign imputations)
    {
        var random = RandomStreams.Create(seed, "imputations");
        var values = rows.ConvertAll(row =>
            random.NextDouble() < imputations.Missing
                ? [double.NaN, .. Imputer.Draw(design, row.Person, imputations.Count, random)]
                : Vectors.Filled(imputations.Count + 1, row.Person.Covariates[0])
        );
        for (var m = 0; m <= imputations.Count; m++)
        {
            foreach (var (row, own) in rows.Zip(values))
                yield return row with
                {
                    Imputation = m,
                    Person = row.Person with { Covariates = [own[m], .. row.Person.Covariates[1..]] },
                };
        }
    }

    private static string Date(DateOnly origin, double years) =>
        origin.AddDays((int)Math.Ceiling(years * DaysInYear)).ToString("yyyy-MM-dd", CultureInfo.InvariantCulture);

    private sealed record Row(SimulatedPerson Person, int Id, DateOnly Origin, int Imputation = 0, int Frequency = 1);
}
