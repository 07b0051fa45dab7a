using System.Text;
using Hicr.Engine.Analyses.Results;
using Hicr.Files.Input;

namespace Hicr.Files.Tests.Input;

/// <summary>Tables that can be parsed, but are too large or hold a cohort that no model fits.</summary>
public sealed class OddCohortTests : ReaderTest
{
    [Theory]
    [InlineData("time,event / 1,0 / -2,1 / 3,1", @"'time' has a negative time on line 3 \(-2\)")]
    [InlineData("time,event / 5,0 / 5,1 / 5,2", "'time' has the same time, 5, in every row")]
    [InlineData("time,event / 0,1 / 0,1 / 5,0", "Every event is at time 0")]
    [InlineData("time,event / 1e200,1 / 2e200,0", "too large or too small")]
    [InlineData("time,event,c,f / 1,0,10,50 / 2,1,30,86 / 3,1,20,68", "'f' is a copy of 'c'")]
    [InlineData(
        "time,event,a,z,b,sum / 1,0,1,5,7,8 / 2,1,2,1,3,5 / 3,1,4,1,4,8 / 4,1,8,2,1,9 / 5,0,3,9,3,6",
        "'sum' is a weighted sum of 'a', 'b', so"
    )]
    [InlineData("time,event,sex,male / 1,0,m,1 / 2,1,f,0 / 3,1,m,1 / 4,1,f,0", "'male' is a copy of 'sex=m'")]
    [InlineData("time,event,a,b,c / 1,0,1,5,2 / 2,1,2,3,9 / 3,1,4,4,1", "more parameters than events")]
    [InlineData("time,event,(frailty) / 1,0,1 / 2,1,5", "two terms")]
    public void A_cohort_that_no_model_fits_is_refused_with_the_cause(string text, string pattern) =>
        AssertRefused(pattern, () => Read(text));

    [Theory]
    [InlineData("time,event,x / 1,0,7 / 2,1,7", "'x' has the same value in every row")]
    [InlineData("time,event,x / 1,0,a / 2,1,a", "'x' has the same value, 'a', in every row")]
    [InlineData(
        "time,event,x / 1,0,7 / 2,1,7 / NA,1,8",
        "'x' has the same value.*Only 2 rows are complete.*'time' .1."
    )]
    public void A_constant_is_refused_if_it_was_named_and_otherwise_left_out(string text, string pattern)
    {
        AssertRefused(pattern, () => Read(text, Usual with { Covariates = ["x"] }));
        var dataset = Read(text);
        Assert.Empty(Terms(dataset));
        AssertNotice("'x' is not used as a covariate: it has the same value", dataset);
    }

    [Fact]
    public void A_table_without_a_complete_row_is_refused() =>
        AssertRefused("No row is complete", () =>
            Read("time,event,x,y / 1,0,7,NA / 2,1,NA,8", Usual with { Covariates = ["x", "y"] })
        );

    [Fact]
    public void Covariates_that_give_the_time_away_are_refused()
    {
        var table = NumberedTable("time,event,from,to", first: 1, count: 20, time =>
        {
            var from = time * time % 7;
            return $"{time},{time % 2},{from},{from + time}";
        });
        AssertRefused("time in 'time' is a weighted sum of 'from', 'to'", () => Read(table));
    }

    [Fact]
    public void A_row_of_totals_is_no_person()
    {
        var people = NumberedTable("time,event", first: 1, count: 20, i => $"{i},{i % 2}");
        AssertRefused("line 22 with the sum", () => Read(people + "210,10\n"));
    }

    [Fact]
    public void Entry_must_come_before_exit()
    {
        var options = Usual with { Entry = "from" };
        var dataset = Read("from,time,event / 2,5,1 / NA,3,0 / 1,4,0", options);
        Assert.Equal([2.0, 1], dataset.Cohort.Entry!);
        Assert.Equal("from", dataset.Summary.EntryColumn);
        Assert.Equal(1, dataset.Summary.Origin);
        AssertRefused(@"after the exit.* on line 4 \(9 against 4\)", () =>
            Read("from,time,event / 2,5,1 / 3,3,0 / 9,4,0", options)
        );
        AssertRefused("'from' has a negative time on line 2", () => Read("from,time,event / -1,5,1 / 2,3,0", options));
    }

    [Fact]
    public void Levels_without_events_and_many_incomplete_rows_are_warned_of()
    {
        const string Table = "time,event,g,x / 1,0,a,0 / 2,1,b,1 / 3,2,b,0 / 4,1,c,0 / 5,2,a,0 / 6,0,c,1 / 7,1,NA,1";
        var summary = Read(Table).Summary;
        Assert.Equal([new("g=a", "1"), new("g=c", "2"), new("x=1", "2")], summary.WithoutEvents);
        Assert.Equal(
            ["many-rows-left-out", "level-without-events", "level-without-events"],
            DataWarnings.Find(summary).Select(warning => warning.Code)
        );
    }

    [Fact]
    public void A_table_past_a_limit_is_refused()
    {
        AssertRefused("more than 6 rows", () => Read(Clean, Usual with { Limits = new() { Rows = 6 } }));
        AssertRefused("memory at hand", () => Read(Clean, Usual with { Limits = new() { MemoryBytes = 200 } }));
        var packed = Gzip(Encoding.UTF8.GetBytes(Clean));
        AssertRefused("unpacks to more", () => Read(packed, Usual with { Limits = new() { UnpackedBytes = 50 } }));
        AssertRefused("Line 9 is longer than", () => Read(Clean + new string('x', Limits.LineLength + 1)));
        AssertRefused("Line 9 has more than 20,000 columns", () => Read(Clean + new string(',', Limits.Columns)));

        var manyRisks = NumberedTable("time,event", first: 0, count: 52, i => $"{i},{i}");
        AssertRefused("51 risks, and the limit is 50", () => Read(manyRisks));

        string[] names = [.. Enumerable.Range(0, 501).Select(i => $"x{i}")];
        var wideHeader = $"time,event,{string.Join(',', names)}";
        AssertRefused("501 covariate columns", () => Read(wideHeader, Usual with { Covariates = names }));
    }

    [Fact]
    public void A_file_that_is_plainly_too_long_is_refused_on_its_first_rows()
    {
        // A reader that got as far as the ragged row would refuse that instead.
        var table =
            "time,event\n"
            + string.Concat(Enumerable.Repeat("1,0\n", 20_000))
            + "ragged\n"
            + string.Concat(Enumerable.Repeat("1,0\n", 200_000));
        AssertRefused("more than 50,000 rows", () => Read(table, Usual with { Limits = new() { Rows = 50_000 } }));
    }
}
