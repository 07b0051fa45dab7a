using Hicr.Files.Input;

namespace Hicr.Files.Tests.Input;

/// <summary>How the outcome column becomes censoring and risks.</summary>
public sealed class OutcomeTests : ReaderTest
{
    [Theory]
    [InlineData("0|1.0|1|10|2|0.0", "", null, "1|2|10", "011320")]
    [InlineData("TRUE|false|True", "", null, "TRUE", "101")]
    [InlineData("Yes|No|Yes", "", null, "Yes", "101")]
    [InlineData("T|F|T", "", null, "T", "101")]
    [InlineData("relapse|Censored|death|alive|lost to follow-up", "", null, "death|relapse", "20100")]
    [InlineData("relapse|0|death", "", "Relapse", "relapse|death", "102")]
    [InlineData("death|Death|death|censored", "", null, "death", "1110")]
    [InlineData("1|2|3", "1", "3.0", "3|2", "021")]
    [InlineData("1|2|3|moved", "1|3|moved", null, "2", "0100")]
    [InlineData("1|2|1", "none", null, "1|2", "121")]
    [InlineData("stroke|None|stroke", "none", null, "stroke", "101")]
    [InlineData("cancer||heart|NA", "NA", null, "cancer|heart", "1020")]
    public void Outcomes_become_risks(string cells, string censored, string? primary, string risks, string codes)
    {
        var cohort = Read(Table(cells), Options(censored, primary)).Cohort;
        Assert.Equal(risks, string.Join('|', cohort.Risks));
        Assert.Equal(codes, string.Concat(cohort.Outcome));
    }

    [Fact]
    public void Each_value_is_counted()
    {
        var outcomes = Read(Table("death|Death|death|alive")).Summary.Outcomes;
        Assert.Equal([new("alive", null, 1), new("Death", "death", 1), new("death", "death", 2)], outcomes);
    }

    [Theory]
    [InlineData("1|2|2", "", null, "values are '1', '2'.*--censored 1.*--censored none")]
    [InlineData("cancer||heart", "", null, "1 row without a value.*--censored NA")]
    [InlineData("0|1", "9", null, "no value '9' .--censored.")]
    [InlineData("0|1|2", "", "3", "no risk '3' .--primary.*'1', '2'")]
    [InlineData("0|1|2", "", "0", "no risk '0'")]
    [InlineData("0|0|0", "", null, "'event' has no events")]
    [InlineData("0|1|unknown", "", null, "'unknown' on line 4 among risks that are numbers")]
    [InlineData("0|1|2.5", "", null, "2.5 on line 4.*right column")]
    [InlineData("2020-01-01|2020-03-01", "", null, "holds dates")]
    public void An_outcome_that_is_not_plain_is_refused(string cells, string censored, string? primary, string pattern)
    {
        AssertRefused(pattern, () => Read(Table(cells), Options(censored, primary)));
    }

    [Fact]
    public void A_column_named_for_censoring_is_not_guessed_at()
    {
        var options = Usual with { Event = "CNSR" };
        AssertRefused("either censored or an event", () => Read("time,CNSR / 1,0 / 2,1", options));
        Assert.Equal([1, 0], Read("time,CNSR / 1,0 / 2,1", options with { Censored = ["1"] }).Cohort.Outcome);
    }

    [Fact]
    public void A_risk_that_may_be_unintended_or_that_is_lost_is_pointed_out()
    {
        AssertNotice("'0' counts as a risk", Read(Table("0|1|9"), Options("9", null)));
        AssertNotice("'-9' counts as a risk.*--missing", Read(Table("0|1|-9")));
        AssertNotice("Every row with outcome '2' is left out", Read("time,event,x / 1,0,5 / 2,1,7 / 3,2,NA / 4,1,5"));
    }

    /// <summary>A table of times and of outcomes, which are given with bars between them.</summary>
    private static string Table(string cells) =>
        "time,event\n" + string.Concat(cells.Split('|').Select((cell, i) => $"{i + 1},{cell}\n"));

    private static ReadOptions Options(string censored, string? primary) =>
        Usual with
        {
            Censored = censored.Split('|', StringSplitOptions.RemoveEmptyEntries),
            Primary = primary,
        };
}
