using System.Text;
using Hicr.Engine.Frame.Cohorts;
using Hicr.Files.Input;
using Hicr.Files.Output;

namespace Hicr.Files.Tests.Input;

/// <summary>Reading a table with a fitted model's levels, outcome coding and scaling.</summary>
public sealed class NewPeopleTests : ReaderTest
{
    // Age has mean 50 and standard deviation 10; half are m.
    private const string Fitted =
        "time,event,age,sex / 1,death,40,m / 2,alive,60,m / 3,relapse,40,f / 4,death,60,f / 5,other,-9,x";

    private DataSummary Model => field ??= Read(Fitted, Usual with { Primary = "relapse", Missing = ["-9"] }).Summary;

    [Fact]
    public void New_people_are_put_on_the_stored_scale_and_keep_their_places()
    {
        var people = ReadNew("SEX;other;Age / m;x;65,5 / f;y;-9 / f;z;50");
        Assert.Equal(2, people.Cohort.Z.Length);
        Assert.Equal([1.55, 0], people.Cohort.Z[0]);
        Assert.Equal([1, -1], people.Cohort.Z[1]);
        Assert.Equal([1, 3], people.RowNumbers);
        Assert.Equal([0, 0], people.Cohort.Time);
        AssertNotice("1 of 3 rows", people);
    }

    [Theory]
    [InlineData("age,sex / 70,m", 1, 1)]
    [InlineData("age,sex / NA,m", 1, 0)]
    [InlineData("age,sex", 0, 0)]
    public void One_row_or_none_will_do(string text, int read, int used)
    {
        var people = ReadNew(text);
        Assert.Equal(read, people.Summary.RowsRead);
        Assert.Equal(used, people.Cohort.Rows);
    }

    [Theory]
    [InlineData("age / 52,5 / 61,5", 52.5)]
    [InlineData("age / 1,52 / 2,61 / 3,40", 52)]
    [InlineData("\"age\" / \"7\",52 / \"3\",61", 52)]
    public void A_single_column_is_told_from_one_with_row_names(string text, double first)
    {
        var model = Read(Fitted, Usual with { Covariates = ["age"], Missing = ["-9"] }).Summary;
        var people = NewPeopleReader.Read(Save(text), model, new NewPeopleOptions());
        Assert.Equal(first, Raw(people, 0)[0]);
    }

    [Fact]
    public void A_level_that_is_spelt_like_its_column_is_no_header()
    {
        var model = Read(TableWith("smoker", "never|smoker|smoker|never")).Summary;
        var path = Save(",smoker / a,never / b,smoker / c,never");
        var people = NewPeopleReader.Read(path, model, new NewPeopleOptions());
        Assert.Equal([0, 1, 0], Raw(people, 0));
    }

    [Fact]
    public void The_fitted_file_gives_the_fitted_cohort_again()
    {
        const string Table = "from,time,event,g / 0,1,b,x / 1,2,,y / 1,3,a,y / NA,4,c,z / 2,5,b,x";
        var fitted = Read(Table, Usual with { Entry = "from", Censored = ["NA"], Primary = "b", References = ["g=y"] });
        var again = NewPeopleReader.Read(Save(Table), fitted.Summary, new NewPeopleOptions { WithOutcome = true });
        AssertSame(fitted with { Summary = fitted.Summary with { LostByOutcome = null } }, again);
    }

    [Theory]
    [InlineData(
        "time,event,age,sex / 1,death,50,m / 2,death,50,x",
        "'x' on line 3, a level that the model was not fitted to. It knows 'f', 'm'"
    )]
    [InlineData("time,event,age,sex / 1,other,50,m", "'other' on line 2, an outcome that the model was not fitted to")]
    [InlineData("time,event,age,sex / 1,death,old,m", "'old' on line 2")]
    [InlineData("time,event,age,sex / -1,death,50,m", "negative time on line 2")]
    [InlineData("time,event,ages,sex / 1,death,50,m", "no column 'age'.*Did you mean 'ages'")]
    public void What_the_model_does_not_know_is_refused(string text, string pattern) =>
        AssertRefused(pattern, () => ReadNew(text, new() { WithOutcome = true }));

    [Fact]
    public void Another_unit_is_suspected() =>
        AssertNotice("'age' averages 660 here, but 50", ReadNew("age,sex / 600,m / 720,f"));

    [Fact]
    public void Identifiers_reach_the_class_table_as_text()
    {
        var people = ReadNew("age,sex,@who / 50,m,=1+1 / NA,f,\"a,b\" / 60,f,+x / 60,f,-x", new() { Id = "@who" });
        double[] firstClass = [0.25, 1, 1];
        double[] secondClass = [0.75, 0, 0];
        using var stream = new MemoryStream();
        ClassTable.Write(stream, people, [firstClass, secondClass]);
        Assert.Equal(
            "row,class,p1,p2,'@who\n1,2,0.25,0.75,'=1+1\n2,,,,\"a,b\"\n3,1,1,0,'+x\n4,1,1,0,'-x\n",
            Encoding.UTF8.GetString(stream.ToArray())
        );
    }

    private Dataset ReadNew(string text, NewPeopleOptions? options = null)
    {
        // The model comes first, since reading it uses the same scratch file.
        var model = Model;
        return NewPeopleReader.Read(Save(text), model, options ?? new());
    }
}
