namespace Hicr.Files.Tests.Doubts;

/// <summary>Rows that are not people of their own, outcomes that are no risks, and rows that are lost.</summary>
public sealed class RowTests : DoubtTest
{
    [Theory]
    [InlineData("id", false)]
    [InlineData("patient_no", false)]
    [InlineData("USUBJID", false)]
    [InlineData("LopNr", false)]
    [InlineData("who", true)]
    public void People_who_repeat_are_counted(string column, bool isNamed)
    {
        var study = new Study().With(column, person => $"P{person.Row % 390}");
        var dataset = Read(study, Usual with { Id = isNamed ? column : null });
        Assert.Equal(["repeated-people"], Codes(dataset));
        AssertNotice("400 rows are of 390 people", dataset);

        // The warning is stored and shared, so it names nobody.
        Assert.DoesNotContain("P0", dataset.Warnings[0].Message);
    }

    [Fact]
    public void A_number_that_names_people_who_repeat_is_no_covariate()
    {
        var dataset = Read(new Study().With("eid", person => 1000 + person.Row % 390));
        Assert.Equal(["repeated-people"], Codes(dataset));
        Assert.Equal(["age", "marker"], Terms(dataset));
    }

    [Fact]
    public void An_outcome_of_nine_beside_one_and_two_is_doubted() =>
        Assert.Equal(["unknown-outcome"], Codes(Read(new Study().Spoil("event", "9", "9", "9"))));

    [Fact]
    public void Copies_of_whole_rows_are_counted()
    {
        var lines = $"{new Study()}".Split('\n');
        var dataset = Read(string.Join('\n', [.. lines, .. lines[1..6]]));
        Assert.Equal(["duplicate-rows"], Codes(dataset));
        AssertNotice("5 duplicate rows", dataset);
    }

    [Fact]
    public void Groups_that_are_each_censored_on_one_day_are_no_copies()
    {
        var table = NumberedTable("time,event,dose", first: 0, count: 200, i =>
            i < 100 ? $"{i + 0.5},1,{i % 20}" : $"{100 + i % 20 * 7 % 20},0,{i % 20}"
        );
        Assert.Empty(Read(table).Warnings);
    }

    [Fact]
    public void Intervals_without_entry_are_told_by_their_values()
    {
        var table = NumberedTable("v,time,event", first: 1, count: 60, i =>
            $"{i},{i + 1 + i * i % 11},{i % 2}\n0,{61 - i},0"
        );
        var dataset = Read(table);
        Assert.Equal(["entry-not-used"], Codes(dataset));
        Assert.Equal("--entry v", $"{Assert.Single(dataset.Remedies)}");
    }

    [Theory]
    [InlineData("Withdrew consent")]
    [InlineData("emigrated")]
    [InlineData("Lost contact")]
    [InlineData("Lost to FU")]
    [InlineData("lost")]
    [InlineData("AWD")]
    [InlineData("Study terminated by sponsor")]
    [InlineData("study_closed")]
    public void A_reason_for_censoring_is_pointed_out(string reason)
    {
        var dataset = Read(WithOutcomes("censored", "died", reason));
        Assert.Equal(["censoring-reason"], Codes(dataset));
        var remedy = Assert.Single(dataset.Remedies);
        Assert.Equal(
            ["died"],
            Read(WithOutcomes("censored", "died", reason), Usual with { Censored = remedy.Items }).Summary.Risks
        );
    }

    [Theory]
    [InlineData("graft lost")]
    [InlineData("died abroad")]
    [InlineData("transplant")]
    [InlineData("discharged alive")]
    public void A_real_risk_is_not(string risk) => Assert.Empty(Read(WithOutcomes("censored", "died", risk)).Warnings);

    [Fact]
    public void Losing_nearly_all_of_one_outcome_is_refused()
    {
        var study = new Study().With("v", person => person.Outcome == 0 && person.Row > 10 ? null : person.Row % 7);
        AssertRefused("rows with outcome '0' are left out, mostly for want of 'v'.*--exclude v", () => Read(study));
    }

    [Fact]
    public void Rows_left_out_are_counted_by_outcome_and_a_lopsided_loss_gets_a_warning()
    {
        var study = new Study();
        var even = Read(study.With("v", person => person.Row < 20 ? null : person.Row % 7));
        var expected = study.People.Take(20).CountBy(person => person.Outcome).OrderBy(count => count.Key);
        Assert.Equal(expected.Select(count => count.Value), even.Summary.LostByOutcome!.Select(loss => loss.LeftOut));
        Assert.Empty(even.Warnings);

        var lopsided = Read(study.With("v", person => person.Outcome == 1 && person.Row > 120 ? null : person.Row % 7));
        Assert.Equal(["rows-lost-by-outcome"], Codes(lopsided));
    }

    [Fact]
    public void Two_causes_on_one_row_are_refused_with_the_line() =>
        AssertRefused("line 3", () => Read("time,a,b / 1,1,0 / 2,1,1 / 3,0,1 / 4,0,0", Usual with { Event = "a,b" }));

    private static Study WithOutcomes(params string[] labels) =>
        new Study().With("event", person => labels[person.Outcome]);
}
