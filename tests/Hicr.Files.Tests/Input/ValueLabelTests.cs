using Hicr.Files.Input;

namespace Hicr.Files.Tests.Input;

public sealed class ValueLabelTests : StoredFileTest
{
    private const string Labelled = "haven-labels.dta";

    private static readonly ReadOptions Bare = Usual with { Covariates = [] };

    [Theory]
    [InlineData("event", null, null, "stroke bleed", "012")]
    [InlineData("event", "0", "2", "bleed stroke", "021")]
    [InlineData("event", "In follow-up", "bleed", "bleed stroke", "021")]
    [InlineData("from_one", null, null, "dead", "010")]
    [InlineData("no_plain", "1", null, "dead", "010")]
    [InlineData("by_alphabet", "censored", null, "cancer other", "102")]
    [InlineData("with_lost", null, null, "dead", "001")]
    [InlineData("digits", null, null, "1 2", "012")]
    [InlineData("digits", "1", null, "0 2", "102")]
    [InlineData("stroke,bleed", null, null, "stroke bleed", "012")]
    public void Outcomes_are_named_by_label_or_by_code(
        string column,
        string? censored,
        string? primary,
        string risks,
        string firstOutcomes
    )
    {
        var options = Bare with { Event = column, Censored = censored is null ? [] : [censored], Primary = primary };
        var dataset = ReadFile(Labelled, options);
        Assert.Equal(risks.Split(' '), dataset.Cohort.Risks);
        Assert.Equal(firstOutcomes, string.Concat(dataset.Cohort.Outcome[..3]));
    }

    [Fact]
    public void A_risk_with_the_code_0_is_not_doubted_once_the_censored_are_named() =>
        Assert.Empty(ReadFile(Labelled, Bare with { Event = "by_alphabet", Censored = ["censored"] }).Warnings);

    [Theory]
    [InlineData("by_alphabet", "code 0 for 'cancer', but 'censored' reads like censored")]
    [InlineData("no_plain", "values are 1 'well', 2 'dead'.* --censored 1")]
    [InlineData("cnsr", "'progression' could mean either")]
    public void Where_censoring_is_in_doubt_the_user_must_say(string column, string pattern) =>
        AssertRefused(pattern, () => ReadFile(Labelled, Bare with { Event = column }));

    [Theory]
    [InlineData("event", "note: Outcome 'in follow-up' counts as censored")]
    [InlineData("zero_dead", "warning: Outcome 'dead' counts as censored")]
    [InlineData("stray", "warning: Outcome '7' counts as a risk, but unlike others it has no label")]
    public void What_rests_on_a_code_alone_is_told(string column, string pattern) =>
        AssertNotice(pattern, ReadFile(Labelled, Bare with { Event = column }));

    [Theory]
    [InlineData("stage", null, "stage=regional|stage=distant")]
    [InlineData("stage", "stage=3", "stage=local|stage=regional")]
    [InlineData("stage", "stage=regional", "stage=local|stage=distant")]
    [InlineData("children", null, "children=1|children=2")]
    [InlineData("children", "children=2", "children=<1|children=1")]
    [InlineData("digits", null, "digits=1|digits=2")]
    [InlineData("shared", null, "shared=other (2)|shared=other (3)")]
    public void Labels_are_levels_in_the_order_of_their_codes(string column, string? reference, string terms)
    {
        var options = Usual with { Covariates = [column], References = reference is null ? [] : [reference] };
        Assert.Equal(terms.Split('|'), Terms(ReadFile(Labelled, options)));
    }

    [Fact]
    public void Each_row_has_the_level_of_its_code() =>
        Assert.Equal([1, 0, 0, 0, 1], Raw(ReadFile(Labelled, Usual with { Covariates = ["stage"] }), term: 1)[..5]);

    [Theory]
    [InlineData("age", "first on row 4: 99 'unknown'.* --missing age=99.* --not-missing age=99")]
    [InlineData("sex", "no label for 9 on row 5.* --missing sex=9.* --categorical sex")]
    public void A_partly_labelled_covariate_is_refused(string column, string pattern) =>
        AssertRefused(pattern, () => ReadFile(Labelled, Usual with { Covariates = [column] }));

    [Fact]
    public void So_is_a_labelled_time() =>
        AssertRefused("99 'unknown'", () => ReadFile(Labelled, Bare with { Time = "age" }));

    [Theory]
    [InlineData("age=99")]
    [InlineData("Unknown")]
    public void A_labelled_code_can_be_named_as_missing(string marker)
    {
        var dataset = ReadFile(Labelled, Usual with { Covariates = ["age"], Missing = [marker] });
        Assert.Equal(["age"], Terms(dataset));
        Assert.Equal(Enumerable.Range(1, 24).Except([4, 9]), dataset.RowNumbers);
    }

    [Fact]
    public void Or_as_a_number_also_for_new_people()
    {
        var dataset = ReadFile(Labelled, Usual with { Covariates = ["age"], NotMissing = ["age=99"] });
        Assert.Equal(99, Raw(dataset, term: 0)[3]);
        Assert.Equal(24, NewPeopleReader.Read(PathOf(Labelled), dataset.Summary, new NewPeopleOptions()).Cohort.Rows);

        var withoutLeave = dataset.Summary with { NotMissing = null };
        AssertRefused("99 'unknown'", () =>
            NewPeopleReader.Read(PathOf(Labelled), withoutLeave, new NewPeopleOptions())
        );
    }

    [Fact]
    public void Or_its_column_as_categories() =>
        Assert.Equal(
            ["sex=female", "sex=9"],
            Terms(ReadFile(Labelled, Usual with { Covariates = ["sex"], Categorical = ["sex"] }))
        );

    [Fact]
    public void Extended_missing_values_are_missing_whatever_their_labels()
    {
        Assert.StartsWith(".a|.z|.|", Cells(Labelled, "tagged"));
        var dataset = ReadFile(Labelled, Usual with { Covariates = ["tagged"] });
        Assert.Equal(["tagged"], Terms(dataset));
        Assert.Equal(Enumerable.Range(4, 21), dataset.RowNumbers);
    }

    [Fact]
    public void Labels_that_the_file_lacks_get_a_notice()
    {
        var bytes = BytesOf("haven-114.dta");

        // The last set's name comes after its four bytes of length.
        var withoutLastSet = bytes[..(bytes.AsSpan().LastIndexOf("sex\0"u8) - 4)];
        AssertNotice("labels of column 'sex' are not in the file", Read(withoutLastSet));
    }
}
