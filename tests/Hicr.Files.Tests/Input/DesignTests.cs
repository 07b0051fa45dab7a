using Hicr.Engine.Frame.Cohorts;
using Hicr.Files.Input;

namespace Hicr.Files.Tests.Input;

/// <summary>How rows become people under intervals, strata, frequencies, weights and imputations.</summary>
public sealed class DesignTests : ReaderTest
{
    // Person a has three intervals, out of order. Person b enters late, and c has one row.
    private const string Visits =
        "id,start,time,event,dose,w / a,2,5,0,3,2 / b,1,4,0,1,1 / a,0,2,0,1,2 / c,0,3,2,4,3 / a,5,6,1,3,2 / "
        + "b,4,7,0,2,1";

    private const string Stacked =
        ".imp,.id,time,event,dose / 0,1,1,1,NA / 0,2,2,0,5 / 0,3,4,2,2 / 0,4,3,1,1"
        + " / 1,1,1,1,4 / 1,2,2,0,5 / 1,3,4,2,2 / 1,4,3,1,1 / 2,4,3,1,1 / 2,3,4,2,2 / 2,2,2,0,5 / 2,1,1,1,6";

    private static readonly ReadOptions OfDose = Usual with { Covariates = ["dose"] };
    private static readonly ReadOptions OfIntervals = OfDose with { Id = "id", Entry = "start" };
    private static readonly ReadOptions OfImputations = Usual with { Imputation = ".imp" };

    [Fact]
    public void Rows_that_share_an_id_become_one_person_who_is_scaled_by_their_first()
    {
        var dataset = Read(Visits, OfIntervals);
        var cohort = dataset.Cohort;

        Assert.Equal([1, 2, 4], dataset.RowNumbers);
        Assert.Equal([6, 7, 3], cohort.Time);
        Assert.Equal([1, 0, 2], cohort.Outcome);
        Assert.Equal([0, 1, 0], cohort.Entry!);
        Assert.Equal(new Covariate("dose", 2, Math.Sqrt(2)) { Changes = true }, cohort.Covariates[0]);
        Assert.Equal((6, 3, 1), (dataset.Summary.RowsUsed, dataset.Summary.People, dataset.Summary.Censored));

        // The last two of a's rows have the same dose, and are one interval.
        Assert.Equal([2, 6, 4, 7, 3], cohort.Paths!.Stop);
        Assert.Empty(dataset.Warnings);
    }

    [Fact]
    public void A_treatment_that_nobody_starts_with_is_scaled_by_all_intervals()
    {
        var table = "id,start,time,event,dose / a,0,2,0,0 / a,2,5,1,1 / b,0,4,1,0 / c,0,3,0,0";
        Assert.Equal(0.25, Read(table, OfIntervals).Cohort.Covariates[0].Mean);
    }

    [Fact]
    public void A_gap_gets_a_warning_with_its_lines()
    {
        var dataset = Read(Visits.Replace("b,4,7", "b,5,7"), OfIntervals);

        Assert.Equal("gaps", Assert.Single(dataset.Warnings).Code);
        AssertNotice("1 of the 3 people.*between line 3 and line 7", dataset);
    }

    [Theory]
    [InlineData("a,2,5,0", "a,1,5,0", "overlap: line 4 and line 2")]
    [InlineData("a,2,5,0", "a,2,5,2", "goes on after one in line 2 and line 6")]
    [InlineData("c,0,3", "NA,0,3", "line 5 that is nobody's")]
    [InlineData("b,4,7,0,2,1", "b,4,7,0,2,5", "'w' differs between the intervals of one person: line 3 and line 7")]
    [InlineData("c,0,3,2,4,3", "c,0,3,2,4,-3", "-3 on line 5, but a sampling weight")]
    public void Rows_that_cannot_be_a_persons_intervals_are_refused(string row, string changed, string reason) =>
        AssertRefused(reason, () => Read(Visits.Replace(row, changed), OfIntervals with { Weights = "w" }));

    [Fact]
    public void Frequencies_count_in_the_scaling_and_a_row_of_none_is_left_out()
    {
        var dataset = Read(
            "time,event,dose,n / 1,1,0,3 / 2,0,4,1 / 3,2,9,0 / 4,1,2,2",
            OfDose with
            {
                Frequency = "n",
            }
        );
        var data = dataset.Summary;

        Assert.Equal(8.0 / 6, data.Covariates[0].Mean);
        Assert.Equal([5], data.Events);
        Assert.Equal((3, 1, 0, 6), (data.RowsUsed, data.RowsOfNoWeight, data.RowsIncomplete, data.People));
    }

    [Theory]
    [InlineData("1.5", "1.5 on line 2, but a frequency is a whole number.*--weights")]
    [InlineData("-1", "-1 on line 2")]
    [InlineData("many", "text where numbers are expected")]
    [InlineData("3000000000", "adds up to more than 1,000,000,000 people")]
    public void A_frequency_that_is_no_count_is_refused(string cell, string reason) =>
        AssertRefused(reason, () =>
            Read($"time,event,dose,n / 1,1,0,{cell} / 2,0,4,1 / 4,1,2,2", OfDose with { Frequency = "n" })
        );

    [Fact]
    public void Strata_are_limited_and_cannot_stand_beside_what_they_determine()
    {
        var options = Usual with { Strata = "centre" };
        string Table(int centres) =>
            NumberedTable("time,event,centre,size", 1, 600, i => $"{i},{i % 2},{i % centres},{i % centres % 7}");

        AssertRefused("more than 100 different values", () => Read(Table(101), options));
        AssertRefused("'size' is the same throughout each stratum", () => Read(Table(100), options));
        Assert.Equal(100, Read(Table(100), options with { Covariates = [] }).Cohort.StratumCount);
    }

    [Fact]
    public void Imputations_are_matched_by_identifier_share_one_scaling_and_skip_the_original()
    {
        var dataset = Read(Stacked, OfImputations);
        var dose = Assert.Single(dataset.Cohort.Covariates);

        Assert.Equal(26.0 / 8, dose.Mean);
        Assert.Equal([6, 5, 2, 1], Assert.Single(dataset.Cohort.OtherImputations).Z[0].Select(dose.Unstandardise));
        Assert.Equal([5, 6, 7, 8], dataset.RowNumbers);
        Assert.Equal((4, 4, 0), (dataset.Summary.RowsRead, dataset.Summary.RowsUsed, dataset.Summary.Missing.Count));
        Assert.Empty(dataset.Warnings);
    }

    [Fact]
    public void Somebody_who_is_incomplete_in_one_imputation_is_left_out_of_all()
    {
        var dataset = Read(Stacked.Replace("2,2,2,0,5", "2,2,2,0,NA"), OfImputations);

        Assert.Equal([5, 7, 8], dataset.RowNumbers);
        Assert.Equal(new MissingCount("dose", 1), Assert.Single(dataset.Summary.Missing));
    }

    [Fact]
    public void Statas_style_that_repeats_only_incomplete_rows_is_refused()
    {
        var table = "_mi_m,_mi_id,time,event,dose / 0,1,1,1,. / 0,2,2,0,5 / 0,3,4,2,2 / 1,1,1,1,4 / 2,1,1,1,6";
        AssertRefused("is 0 in 3 rows, but 1 in 1.*mi convert flong", () =>
            Read(table, Usual with { Imputation = "_mi_m" })
        );
    }

    [Theory]
    [InlineData("2,1,1,1,6", "2,9,1,1,6", "nobody in imputation 2 with the identifier on line 6")]
    [InlineData(".id", "key", "'time' differs between line 6 and line 10.*--id")]
    [InlineData("2,1,1,1,6", "NA,1,1,1,6", "no value on line 13")]
    public void Imputations_that_are_not_of_the_same_people_are_refused(string cells, string changed, string reason) =>
        AssertRefused(reason, () => Read(Stacked.Replace(cells, changed), OfImputations));

    [Theory]
    [InlineData(".imp", "--imputation .imp")]
    [InlineData("Freq", "--frequency Freq")]
    [InlineData("iptw", "--weights iptw")]
    [InlineData("weight", null)]
    public void A_column_that_is_named_for_a_design_and_not_used_gets_a_warning(string name, string? remedy)
    {
        var dataset = Read(TableWith(name, "1|2|2|3|1|4|2|1"), Usual with { Covariates = [] });
        Assert.Equal(remedy, dataset.Remedies.SingleOrDefault()?.ToString());
    }
}
