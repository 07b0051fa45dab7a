using Hicr.Files.Input;

namespace Hicr.Files.Tests.Input;

/// <summary>Which columns become covariates, factors or groups, and which are left out.</summary>
public sealed class CovariateTests : ReaderTest
{
    [Fact]
    public void A_factor_is_compared_with_its_first_level_or_the_one_named()
    {
        var table = TableWith("abo", "O|B|a|B|O|a");
        Assert.Equal(["abo=B", "abo=O"], Terms(Read(table)));
        var dataset = Read(table, Usual with { References = ["ABO=o"] });
        Assert.Equal(["abo=a", "abo=B"], Terms(dataset));
        Assert.Equal([0, 1, 0, 1, 0, 0], Raw(dataset, 1));
        Assert.Equal("O", dataset.Summary.Columns[0].Reference);
    }

    [Fact]
    public void Codes_are_a_factor_only_when_asked_and_a_level_of_incomplete_rows_is_none()
    {
        var table = TableWith("stage", "10|2.0|1|2|3a|1") + "NA;1;7\n";
        AssertRefused("'3a' on line 6.*--categorical 'stage'", () => Read(table));
        Assert.Equal(["stage=2", "stage=10", "stage=3a"], Terms(Read(table, Usual with { Categorical = ["stage"] })));
    }

    [Theory]
    [InlineData("Aa|AA|Aa|AA", "'AA' on line 3, 'Aa' on line 2")]
    [InlineData("ex smoker|ex  smoker|ex smoker", "'ex  smoker' on line 3")]
    public void Levels_that_differ_only_in_case_or_spaces_are_kept_apart_only_when_asked(string cells, string pattern)
    {
        AssertRefused(pattern, () => Read(TableWith("x", cells)));
        AssertNotice("kept apart", Read(TableWith("x", cells), Usual with { Categorical = ["x"] }));
    }

    [Fact]
    public void Texts_that_look_the_same_are_one_level()
    {
        var table = TableWith("a\u0302ge", "Très haut|Tre\u0300s\u00a0haut|E\u0301gal|Égal");
        var dataset = Read(table, Usual with { Covariates = ["âge"] });
        Assert.Equal(["âge=Très haut"], Terms(dataset));
    }

    [Fact]
    public void A_level_with_a_single_row_is_pointed_out() =>
        AssertNotice("single row.*'mle' on line 4", Read(TableWith("sex", "male|female|mle|male|female")));

    [Theory]
    [InlineData("record_id", "5|9|5|2", "identifier")]
    [InlineData("PatientID", "a|b|a|b", "identifier")]
    [InlineData("subject", "105|17|33|2", "identifier")]
    [InlineData("n", "1|2|3|4|5|6", "row numbers")]
    [InlineData("code", "A17|B22|C05|D31", "differs in nearly every row")]
    [InlineData("spare", "|||", "no values")]
    [InlineData("dx_date", "43831|43900|43831", "dates")]
    public void By_default_a_column_that_only_labels_people_is_left_out(string name, string cells, string reason)
    {
        var dataset = Read(TableWith(name, cells));
        Assert.Empty(Terms(dataset));
        AssertNotice($"'{name}' is not used as a covariate.*{reason}", dataset);
    }

    [Theory]
    [InlineData("lipid", "5|9|4|2")]
    [InlineData("STEROID", "0|1|1|0")]
    [InlineData("case", "0|1|1|0")]
    [InlineData("year", "1994|1991|1996|1990")]
    [InlineData("age_at_index_date", "51|64|51|70")]
    [InlineData("band", "10-19|20-29|20-29|10-19")]
    [InlineData("margin", "1 marginal|2 decreased|2 decreased|1 marginal")]
    [InlineData("titre", "1:40|1:20|1:20|1:40")]
    public void A_real_covariate_that_resembles_one_is_kept(string name, string cells) =>
        Assert.Single(Terms(Read(TableWith(name, cells))));

    [Theory]
    [InlineData("2020-01-31|2020-02-01 10:00:00")]
    [InlineData("31/01/2020|1/2/20")]
    [InlineData("31.01.2020|1.2.2020")]
    [InlineData("31jan2020|01FEB2020:10:00:00")]
    [InlineData("31-Jan-20|Feb 1, 2020")]
    [InlineData("20200131|20200201")]
    public void Dates_are_neither_numbers_nor_factors(string cells)
    {
        var table = TableWith("seen", $"{cells}|{cells}");
        AssertNotice("'seen' is not used.*dates", Read(table));
        AssertRefused("'seen' holds dates", () => Read(table, Usual with { Covariates = ["seen"] }));
        AssertRefused("'seen' holds dates", () => Read(table, Usual with { Time = "seen" }));
    }

    [Fact]
    public void Dates_stored_as_counts_of_days_and_values_without_a_column_name_are_pointed_out()
    {
        var dataset = Read("exit_date,event / 43831,1 / 43900,0", Usual with { Time = "exit_date" });
        AssertNotice("'exit_date'.*suggests dates", dataset);
        AssertNotice("right of the last named column.*line 3", Read("time,event, / 1,1, / 2,0,7"));
    }

    [Fact]
    public void Measurements_with_units_are_refused_and_not_passed_over_as_notes() =>
        AssertRefused("'72.5 kg' on line 2", () => Read(TableWith("weight", "72.5 kg|80 kg|66.1 kg")));

    [Fact]
    public void An_option_that_does_not_suit_the_table_is_refused()
    {
        var onlyAge = Usual with { Covariates = ["age"] };
        AssertBad(Usual with { Covariates = ["agee"] }, "no column 'agee' .--covariates.. Did you mean 'age'");
        AssertBad(Usual with { Covariates = ["age", "Time"] }, "named by --time and again by --covariates");
        AssertBad(onlyAge with { Categorical = ["sex"] }, "'sex' is named by --categorical, but is not among");
        AssertBad(Usual with { References = ["sex=x"] }, "no level 'x'.*'f', 'm'");
        AssertBad(Usual with { References = ["sex"] }, "takes column=level");
        AssertBad(Usual with { References = ["sx=m"] }, "Did you mean 'sex'");
        AssertBad(Usual with { References = ["age=61"] }, "holds numbers.*--categorical");
        AssertBad(Usual with { References = ["sex=m", "sex=f"] }, "more than one --reference");

        void AssertBad(ReadOptions options, string pattern) => AssertRefused(pattern, () => Read(Clean, options));
    }

    [Fact]
    public void Identifiers_are_kept_as_written_for_every_row()
    {
        var dataset = Read("time,event,x,who / 1,0,5,007 / 2,1,NA,1.50 / 3,1,7,007", Usual with { Id = "who" });
        Assert.Equal(["007", "1.50", "007"], dataset.Ids);
        Assert.Equal(["x"], Terms(dataset));
        AssertNotice("'who' repeats: 3 rows are of 2 people.*first repeat is on line 4", dataset);
    }

    // For 1 to 9, R's quartiles are 3 and 7.
    [Theory]
    [InlineData(
        "9|1|2|3|NA|4|5|6|7|8",
        "lower quartile (≤ 3)|middle half (> 3 to 7)|upper quartile (> 7)",
        "2 0 0 0 -1 1 1 1 1 2"
    )]
    [InlineData(
        "0.1|0.21234|0.3|0.40001|0.40009|0.6",
        "lower quartile (≤ 0.256)|middle half (> 0.256 to 0.40001)|upper quartile (> 0.40001)",
        "0 0 1 1 2 2"
    )]
    [InlineData("0|0|0|0|0|0|0|0|0|0|0|0|0|0|0|0|1|2|3|4|5", "≤ 0|> 0", "0 0 0 0 0 0 0 0 0 0 0 0 0 0 0 0 1 1 1 1 1")]
    [InlineData("1|0||1", "0|1", "1 0 -1 1")]
    [InlineData("-0|1|0", "0|1", "0 1 0")]
    [InlineData("m|f|m", "f|m", "1 0 1")]
    public void A_column_splits_the_cohort_and_costs_no_row(string cells, string labels, string groups)
    {
        var dataset = Read(TableWith("x", cells), Usual with { Covariates = [], By = ["x"] });
        var grouping = Assert.Single(dataset.By);
        Assert.Equal(labels, string.Join('|', grouping.Labels));
        Assert.Equal(groups, string.Join(' ', grouping.Group));
    }

    [Fact]
    public void Too_many_levels_or_only_one_are_refused()
    {
        var table = TableWith("x", string.Join('|', Enumerable.Range(0, 120).Select(i => $"town {i % 60}")));
        AssertRefused("more than 50 different texts", () => Read(table));
        AssertRefused("more than 20 levels", () => Read(table, Usual with { Covariates = [], By = ["x"] }));
        AssertRefused("cannot split", () => Read(TableWith("x", "a|a"), Usual with { Covariates = [], By = ["x"] }));
    }
}
