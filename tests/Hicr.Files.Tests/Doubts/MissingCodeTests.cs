using MathNet.Numerics.Distributions;

namespace Hicr.Files.Tests.Doubts;

public sealed class MissingCodeTests : DoubtTest
{
    [Theory]
    [InlineData("bmi", "888 999 999", "v=888,v=999")]
    [InlineData("bmi", "99.9 99.9", "v=99.9")]
    [InlineData("bmi", "-1 -1 -9", "v=-9,v=-1")]
    [InlineData("yes or no", "7 8 9 9", "v=7,v=8,v=9")]
    [InlineData("yes or no", "9", "v=9")]
    [InlineData("one to five", "8 8 9", "v=8,v=9")]
    [InlineData("one to five", "77 99", "v=77,v=99")]
    [InlineData("one to five", "-1 -1 -1 -8 -9", "v=-9,v=-8,v=-1")]
    [InlineData("days a month", "77 77 88 99 99", "v=77,v=88,v=99")]
    [InlineData("count", "-1 -1 -3 -7", "v=-7,v=-3,v=-1")]
    [InlineData("z score", "-99 -999", "v=-999,v=-99")]
    [InlineData("z score", "-9 -9 -9 -99", "v=-99,v=-9")]
    [InlineData("days a month", "990 998 999", "v=990,v=998,v=999")]
    [InlineData("count", "95 98 99 99", "v=95,v=98,v=99")]
    [InlineData("grams", "9999 9999", "v=9999")]
    public void Codes_are_named_and_the_advice_leaves_out_just_their_rows(string kind, string codes, string advice)
    {
        var study = new Study();
        var cells = codes.Split(' ');
        study.With("v", _ => Draw(kind, study)).Spoil("v", cells);

        var doubted = Read(study);
        Assert.Equal(400, doubted.Cohort.Rows);
        Assert.Equal($"--missing {advice}", $"{Assert.Single(doubted.Remedies)}");
        AssertNotice($"{cells[0]} in {cells.Count(cell => cell == cells[0])} row", doubted);

        var mended = Read(study, Usual with { Missing = advice.Split(',') });
        Assert.Equal(400 - cells.Length, mended.Cohort.Rows);
        Assert.Empty(mended.Warnings);
    }

    [Theory]
    [InlineData(1, "99 99")]
    [InlineData(12, "999")]
    [InlineData(12, "8888 9999")]
    [InlineData(365.25, "99999")]
    [InlineData(365.25, "41870 42511 43002")]
    [InlineData(1, "2011 2014")]
    [InlineData(1, "117.2 120.5")]
    [InlineData(365.25, "20130412")]
    public void Codes_and_dates_among_the_times_are_named(double unitsInYear, string odd)
    {
        var cells = odd.Split(' ');
        var dataset = Read(
            new Study().With("time", person => Math.Round(unitsInYear * person.Time, 2) + 0.01).Spoil("time", cells)
        );
        var advised = dataset.Remedies.SelectMany(remedy => remedy.Items).Distinct();
        Assert.Equal(cells.Distinct().Select(cell => $"time={cell}"), advised);
    }

    [Fact]
    public void Times_with_a_gap_in_their_midst_are_no_dates()
    {
        var table = NumberedTable("time,event", first: 1, count: 40, i =>
            $"{(i < 20 ? 400 + i : i < 23 ? 1400 + i : 8000 + i)},{i % 2}"
        );
        Assert.Empty(Read(table).Warnings);
    }

    [Fact]
    public void A_few_whole_numbers_get_a_hint_that_is_no_warning()
    {
        var study = new Study().With("v", person => 1 + person.Row % 4);
        var dataset = Read(study);
        AssertNotice("^note: .*--categorical v", dataset);
        Assert.Empty(dataset.Warnings);
        Assert.Empty(Read(study, Usual with { Categorical = ["v"] }).Notices);
    }

    private static double Draw(string kind, Study study) =>
        kind switch
        {
            "bmi" => Math.Round(study.Gauss(26, 4), 1),
            "yes or no" => study.Random.Next(1, 3),
            "one to five" => study.Random.Next(1, 6),
            "days a month" => study.Random.Next(0, 31),
            "count" => Poisson.Sample(study.Random, 1.2),
            "z score" => Math.Round(study.Gauss(0, 1), 2),
            _ => Math.Round(study.Gauss(3400, 500)),
        };
}
