namespace Hicr.Files.Tests.Doubts;

/// <summary>Every leak here is in a column called "v", so that only its values can show it.</summary>
public sealed class LeakTests : DoubtTest
{
    private static readonly Dictionary<string, Func<Person, object?>> Leaks = new()
    {
        ["a flag for any event"] = person => person.Outcome > 0 ? 1 : 0,
        ["the flag in words"] = person => person.Outcome > 0 ? "yes" : "no",
        ["the flag with slips"] = person => person.Outcome > 0 != (person.Row % 100 == 0) ? 1 : 0,
        ["one cause's indicator"] = person => person.Outcome == 2 ? 1 : 0,
        ["the cause in words"] = person => new[] { "none", "cancer", "heart" }[person.Outcome],
        ["the day of an event, or 0"] = person => person.Outcome == 1 ? Math.Ceiling(365 * person.Time) : 0,
        ["days"] = person => Math.Round(365.25 * person.Time),
        ["completed months"] = person => Math.Floor(12 * person.Time),
        ["completed years"] = person => Math.Floor(person.Time),
        ["the logarithm"] = person => Math.Round(Math.Log(person.Time), 2),
        ["having lived five years"] = person => person.Time > 5 ? 1 : 0,
        ["age at exit"] = person => Math.Floor(person.Age + person.Time),
        ["age at exit in months"] = person => Math.Floor(12 * (person.Age + person.Time)),
        ["bands in words"] = person =>
            person.Time switch
            {
                < 2 => "short",
                < 6 => "medium",
                _ => "long",
            },
        ["an event within two years"] = person => person.Outcome == 1 && person.Time < 2 ? 1 : 0,
        ["year of exit"] = person => Math.Floor(Math.Min(person.Enrolled + person.Time, Study.End)),
        ["another outcome's time"] = person =>
            Math.Round(person.Time / (person.Row % 2 == 0 ? 1 : 2 + person.Row % 7), 3),
    };

    public static TheoryData<string> Kinds => [.. Leaks.Keys];

    [Theory]
    [MemberData(nameof(Kinds))]
    public void A_default_covariate_that_leaks_is_left_out(string kind)
    {
        foreach (var rows in new[] { 150, 400, 3000 })
        {
            var dataset = Read(new Study(rows, seed: rows).With("v", Leaks[kind]));
            Assert.Equal(["age", "marker"], Terms(dataset));
            Assert.Equal(["leak-left-out"], Codes(dataset));
        }
    }

    [Fact]
    public void An_age_at_exit_is_found_in_a_short_follow_up()
    {
        var study = new Study()
            .With("time", person => Math.Ceiling(365.25 * person.Time / 8))
            .With("v", person => Math.Floor(person.Age + person.Time / 8));
        Assert.Equal(["age", "marker"], Terms(Read(study)));
    }

    [Fact]
    public void Of_a_year_of_birth_and_an_age_at_exit_the_age_is_left_out()
    {
        var study = new Study()
            .With("age", person => Math.Floor(2000 - person.Age))
            .With("v", person => Math.Floor(person.Age + person.Time));
        Assert.Equal(["age", "marker"], Terms(Read(study)));
    }

    [Fact]
    public void Of_two_years_the_later_is_left_out()
    {
        var study = new Study()
            .With("v", person => Math.Floor(person.Enrolled + person.Time))
            .With("w", person => Math.Floor(person.Enrolled));
        Assert.Equal(["age", "marker", "w"], Terms(Read(study)));
    }

    [Theory]
    [InlineData("the flag with slips")]
    [InlineData("completed years")]
    [InlineData("age at exit")]
    public void A_named_covariate_that_leaks_stays_with_a_warning(string kind)
    {
        var dataset = Read(new Study().With("v", Leaks[kind]), Usual with { Covariates = ["age", "v"] });
        Assert.Equal(["age", "v"], Terms(dataset));
        Assert.Equal(["leak"], Codes(dataset));
    }

    [Fact]
    public void A_named_copy_is_refused()
    {
        var named = Usual with { Covariates = ["age", "v"] };
        AssertRefused("'v' repeats the outcome", () =>
            Read(new Study().With("v", Leaks["a flag for any event"]), named)
        );
        AssertRefused("'v'", () => Read(new Study().With("v", person => 1000 * Math.Round(person.Time, 3)), named));
    }

    [Theory]
    [InlineData(3)]
    [InlineData(10)]
    [InlineData(30)]
    public void A_strong_honest_predictor_stays(double ratio)
    {
        var study = new Study(1000, markerRatio: ratio).With("high", person => person.Marker > 0 ? 1 : 0);
        var dataset = Read(study);
        Assert.Equal(["age", "marker", "high"], Terms(dataset));
        Assert.Empty(dataset.Warnings);
    }

    [Fact]
    public void An_excluded_column_is_no_covariate_and_raises_no_doubt()
    {
        var study = new Study().With("v", Leaks["days"]);
        var dataset = Read(study, Usual with { Exclude = ["v", "age"] });
        Assert.Equal(["marker"], Terms(dataset));
        Assert.Empty(dataset.Notices);
        AssertRefused("no column 'w' .--exclude.", () => Read(study, Usual with { Exclude = ["w"] }));
    }
}
