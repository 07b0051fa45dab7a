using System.Globalization;
using Hicr.Engine.Frame.Cohorts;
using Hicr.Files.Input;

namespace Hicr.Files.Tests.Input;

public sealed class DateTests : ReaderTest
{
    private static readonly ReadOptions InDays = Usual with { Origin = "start", Unit = TimeUnit.Days };

    // By R's difftime, these are 29, 366 and 7305 days apart.
    private static readonly (DateTime Start, DateTime End)[] Spans =
    [
        (new(2020, 1, 31), new(2020, 2, 29)),
        (new(2019, 9, 2), new(2020, 9, 2)),
        (new(1995, 12, 25), new(2015, 12, 25)),
    ];

    [Theory]
    [InlineData("yyyy-MM-dd")]
    [InlineData("yyyy/M/d")]
    [InlineData("yyyyMMdd")]
    [InlineData("dd.MM.yyyy")]
    [InlineData("d/M/yy")]
    [InlineData("M/d/yyyy")]
    [InlineData("MM-dd-yy")]
    [InlineData("ddMMMyyyy")]
    [InlineData("d-MMM-yy")]
    [InlineData("d MMMM yyyy")]
    [InlineData("MMMM d, yyyy")]
    [InlineData("yyyy-MM-dd'T'08:30:00'Z'")]
    [InlineData("M/d/yyyy 8:30 'PM'")]
    [InlineData("ddMMMyyyy:00:00:00")]
    public void Every_way_of_writing_dates_gives_the_same_days(string form)
    {
        var dataset = Read(Table(date => date.ToString(form, CultureInfo.InvariantCulture).ToLowerInvariant()), InDays);
        Assert.Equal([29, 366, 7305], dataset.Cohort.Time, (a, b) => Math.Abs(a - b) < 1e-9);
        Assert.Empty(Terms(dataset));
        Assert.Empty(dataset.Notices);
    }

    [Theory]
    [InlineData(1899, 12, 30)]
    [InlineData(1960, 1, 1)]
    public void So_do_the_counts_of_days_of_Excel_and_Stata(int year, int month, int day) =>
        Assert.Equal(
            [29, 366, 7305],
            Read(Table(date => $"{(date - new DateTime(year, month, day)).Days}"), InDays).Cohort.Time
        );

    [Theory]
    [InlineData(null, 20, "years since start")]
    [InlineData("Months", 240, "months since start")]
    public void A_year_has_365_days_and_a_quarter(string? unit, double expected, string name)
    {
        var options = InDays with { Unit = unit is null ? null : Enum.Parse<TimeUnit>(unit) };
        var dataset = Read(Table(date => $"{date:yyyy-MM-dd}"), options);
        Assert.Equal(expected, dataset.Cohort.Time[2]);
        Assert.Equal(name, dataset.Summary.TimeColumn);
    }

    [Fact]
    public void A_time_of_day_counts() =>
        Assert.Equal(
            [0.25, 2],
            Read(
                "start,time,event / 2020-01-01 18:00,2020-01-02,1 / 2020-01-01,2020-01-03,1",
                InDays with
                {
                    Censored = ["none"],
                }
            ).Cohort.Time
        );

    [Fact]
    public void Calendar_years_are_no_count_of_days() =>
        Assert.Equal(
            [4, 0.5],
            Read("start,time,event / 2000,2004,1 / 2001.5,2002,0", InDays with { Unit = null }).Cohort.Time
        );

    [Theory]
    [InlineData("2020-01-01", "2016-01-01")]
    [InlineData("60", "56")]
    public void From_birth_age_is_the_time_scale(string exit, string entry)
    {
        var table = $"born,seen,time,event / 1960-01-01,2000-01-01,{exit},1 / 1960-01-01,2004-01-01,{entry},0";
        var cohort = Read(table, Usual with { Origin = "born", Entry = "seen" }).Cohort;
        Assert.Equal([40.0, 44], cohort.Entry!);
        Assert.Equal([60, 56], cohort.Time);
    }

    [Fact]
    public void The_exit_is_in_the_first_column_that_has_one_also_for_new_people()
    {
        const string Table =
            "start,died,seen,event / 2020-01-01,2020-01-11,2020-01-05,1 / 2020-01-01,,2020-01-21,0 / "
            + "2020-01-01,,,0 / ,,2020-01-21,0 / 2020-01-01,,2020-01-31,0";
        var fitted = Read(Table, InDays with { Time = "died,seen" });
        Assert.Equal([10, 20, 30], fitted.Cohort.Time);
        Assert.Equal([1, 2, 5], fitted.RowNumbers);

        var again = NewPeopleReader.Read(Save(Table), fitted.Summary, new NewPeopleOptions { WithOutcome = true });
        Assert.Equal(fitted.Cohort.Hash, again.Cohort.Hash);
    }

    [Fact]
    public void That_holds_for_durations_too() =>
        Assert.Equal([3, 8], Read("died,seen,event / 3,1,1 / ,8,0", Usual with { Time = "died,seen" }).Cohort.Time);

    [Fact]
    public void A_column_may_have_more_dates_than_a_factor_has_levels()
    {
        var table = NumberedTable("start,time,event", first: 1, count: 3000, i =>
            $"2000-01-01,{new DateTime(2000, 1, 1).AddDays(i):yyyy-MM-dd},{i % 2}"
        );
        Assert.Equal(Enumerable.Range(1, 3000).Select(i => (double)i), Read(table, InDays).Cohort.Time);
    }

    [Theory]
    [InlineData("01/02/2020", "03/04/2020", "'01/02/2020' on line 2, and none shows")]
    [InlineData(
        "13/02/2020",
        "02/13/2020",
        "day first in '13/02/2020' on line 2, but the month first in '02/13/2020' on line 3"
    )]
    [InlineData("2020-02-01", "2020-02-30", "'2020-02-30' on line 3, which is no date")]
    [InlineData("2020-02-01", "Feb-20", "'Feb-20' on line 3, which is no date")]
    [InlineData("2020-02-01", "2020-02-03 10:00+02:00", "on line 3, which is no date")]
    [InlineData("2020-02-01", "2019-12-31", "1 date before the origin in 'start', first on line 3")]
    [InlineData("43862", "43900", "holds numbers, but the origin 'start' holds written dates")]
    [InlineData("1580515200", "1580615200", "too large to count days")]
    public void What_could_be_misread_is_refused(string first, string second, string pattern) =>
        AssertRefused(pattern, () => Read($"start,time,event / 2020-01-01,{first},1 / 2020-01-01,{second},0", InDays));

    [Fact]
    public void A_date_that_stands_for_none_gets_a_warning_whose_advice_works()
    {
        const string Table = "start,died,seen,event / 2020-01-01,2020-01-11,,1 / 2020-01-01,9999-12-31,2020-01-21,0";
        var options = InDays with { Time = "died,seen" };
        var remedy = Assert.Single(Read(Table, options).Remedies);
        Assert.Equal([10, 20], Read(Table, options with { Missing = remedy.Items }).Cohort.Time);
    }

    [Fact]
    public void So_does_a_zero_among_counts_of_days() =>
        AssertNotice("--missing start=0", Read("start,time,event / 43000,43100,1 / 0,43200,0", InDays));

    [Fact]
    public void Dates_without_an_origin_point_to_it()
    {
        AssertRefused("holds dates.*--origin", () => Read(Table(date => $"{date:yyyy-MM-dd}")));
        AssertRefused("--unit.*needs --origin", () => Read(Clean, Usual with { Unit = TimeUnit.Days }));
    }

    private static string Table(Func<DateTime, string> write) =>
        NumberedTable("start;time;event", first: 0, Spans.Length, i =>
            $"{write(Spans[i].Start)};{write(Spans[i].End)};{i % 2}"
        );
}
