using Hicr.Files.Input;
using Hicr.Files.Input.Stata;

namespace Hicr.Files.Tests.Input;

public sealed class StoredFileTests : StoredFileTest
{
    private static readonly ReadOptions WithId = Usual with { Id = "id" };

    public static TheoryData<string> Cohorts =>
        [
            .. "113 114 115 117 118 119".Split(' ').Select(format => $"haven-{format}.dta"),
            .. "114 117 118 119".Split(' ').Select(format => $"pandas-{format}-little.dta"),
            .. "114 117 118 119".Split(' ').Select(format => $"pandas-{format}-big.dta"),
            .. "uncompressed snappy gzip brotli zstd lz4".Split(' ').Select(codec => $"arrow-{codec}.parquet"),
            .. "checksums small-pages v2-deltas".Split(' ').Select(layout => $"arrow-{layout}.parquet"),
            "duckdb-v1.parquet",
            "duckdb-v2.parquet",
        ];

    [Theory]
    [MemberData(nameof(Cohorts))]
    public void A_cohort_reads_as_its_CSV_file_does(string file)
    {
        var expected = ReadFile("cohort.csv", WithId);
        var actual = ReadFile(file, WithId);
        Assert.Equal(["age", "bmi", "sex=male", "town=Malmö", "town=Umeå"], Terms(actual));
        AssertSame(expected, actual);
        Assert.Equal(expected.Ids, actual.Ids);
        Assert.Equal(expected.Warnings, actual.Warnings);
    }

    [Theory]
    [InlineData("haven-118.dta")]
    [InlineData("arrow-snappy.parquet")]
    public void It_may_be_packed_and_may_hold_new_people(string file)
    {
        var fitted = ReadFile("cohort.csv");
        AssertSame(fitted, Read(Gzip(BytesOf(file))));
        var people = NewPeopleReader.Read(PathOf(file), fitted.Summary, new NewPeopleOptions { WithOutcome = true });
        Assert.Equal(fitted.Cohort.Hash, people.Cohort.Hash);
    }

    [Theory]
    [InlineData("pandas-types.dta", "i8", "-127|100")]
    [InlineData("pandas-types.dta", "i16", "-32767|32740")]
    [InlineData("pandas-types.dta", "i32", "-2147483647|2147483620")]
    [InlineData("pandas-types.dta", "f32", "0.1|123456792")]
    [InlineData("pandas-types.dta", "f64", "-1E-300|0.30000000000000004")]
    [InlineData("pandas-types.dta", "tc", "1959-11-20 06:30:15.25|2020-12-31")]
    [InlineData("pandas-types.dta", "td", "1959-11-20|2020-12-31")]
    [InlineData("pandas-types.dta", "tw", "1959-11-19|2021-01-01")]
    [InlineData("pandas-types.dta", "tm", "1959-11-01|2020-12-01")]
    [InlineData("pandas-types.dta", "tq", "1959-10-01|2020-10-01")]
    [InlineData("pandas-types.dta", "th", "1959-07-01|2020-07-01")]
    [InlineData("pandas-types.dta", "ty", "1959|2020")]
    [InlineData("arrow-int96.parquet", "moment", "2020-12-31 00:00:01.5")]
    [InlineData("duckdb-types.parquet", "small", "-12.5")]
    [InlineData("duckdb-types.parquet", "large", "1234567890.12")]
    [InlineData("duckdb-types.parquet", "day", "2020-12-31")]
    [InlineData("duckdb-types.parquet", "clock", "06:30:15")]
    [InlineData("duckdb-types.parquet", "u32", "4000000000")]
    [InlineData("duckdb-types.parquet", "key", "00112233-4455-6677-8899-aabbccddeeff")]
    public void Each_type_gives_the_values_that_were_written(string file, string column, string cells) =>
        Assert.Equal(cells, Cells(file, column));

    [Theory]
    [InlineData("logical", "TRUE||FALSE")]
    [InlineData("i8", "-128||127")]
    [InlineData("u32", "4294967295||1")]
    [InlineData("i64", "-9223372036854775808|9007199254740993|9223372036854775807")]
    [InlineData("u64", "18446744073709551615||1")]
    [InlineData("f16", "1.5||-0.25")]
    [InlineData("f64", "0.30000000000000004||-Inf")]
    [InlineData("money", "-0.005||1.234")]
    [InlineData("day", "1959-11-20||2020-12-31")]
    [InlineData("ms", "1959-11-20 06:30:15.25||2020-12-31")]
    [InlineData("us", "1959-11-20 06:30:15.25||2020-12-31")]
    [InlineData("ns", "1959-11-20 06:30:15.25||2020-12-31")]
    [InlineData("waited", "1.5||0")]
    [InlineData("waited_s", "1.5||0")]
    [InlineData("nothing", "||")]
    public void So_does_each_type_of_Arrow_in_both_kinds_of_page(string column, string cells)
    {
        Assert.Equal(cells, Cells("arrow-types.parquet", column));
        Assert.Equal(cells, Cells("arrow-types-v2.parquet", column));
    }

    [Theory]
    [InlineData(117)]
    [InlineData(118)]
    [InlineData(119)]
    public void Long_texts_may_be_empty_or_repeated(int format)
    {
        var text = new string('é', 1500);
        Assert.Equal($"{text}||short|{text}", Cells($"haven-strl-{format}.dta", "note"));
    }

    [Fact]
    public void Only_text_that_is_not_UTF8_gets_a_notice()
    {
        AssertNotice("read as Windows-1252", ReadFile("pandas-114-little.dta"));
        Assert.DoesNotContain(ReadFile("haven-114.dta").Notices, line => line.Contains("1252"));
    }

    // The bits are those in pandas' table of Stata's missing values.
    [Theory]
    [InlineData("Byte", 101UL, 102UL, 127UL)]
    [InlineData("Int", 32741UL, 32742UL, 32767UL)]
    [InlineData("Long", 2147483621UL, 2147483622UL, 2147483647UL)]
    [InlineData("Float", 0x7f000000UL, 0x7f000800UL, 0x7f00d000UL)]
    [InlineData("Double", 0x7fe0000000000000UL, 0x7fe0010000000000UL, 0x7fe01a0000000000UL)]
    public void Each_type_of_Stata_has_its_missing_values(string type, ulong dot, ulong a, ulong z)
    {
        ulong[] bits = [dot - 1, dot, a, z];
        var markers = bits.Select(value => StataNumbers.MissingMarker(value, Enum.Parse<StataType>(type)));
        Assert.Equal([null, ".", ".a", ".z"], markers);
    }

    [Theory]
    [InlineData("born", "left")]
    [InlineData("old_style", "left_leap")]
    public void Stata_dates_give_the_follow_up_that_R_works_out(string origin, string exit)
    {
        var expected = ReadFile("haven-dates.dta", Usual with { Time = "years", Covariates = [] });
        var actual = ReadFile("haven-dates.dta", Usual with { Time = exit, Origin = origin, Covariates = [] });

        // A second is 3e-8 years.
        Assert.Equal(expected.Cohort.Time, actual.Cohort.Time, (a, b) => Math.Abs(a - b) < 1e-10);
    }

    [Fact]
    public void Dates_without_an_origin_are_refused_with_their_row() =>
        AssertRefused("on row 1. .*--origin", () => ReadFile("haven-dates.dta", Usual with { Time = "left" }));

    [Theory]
    [InlineData("haven-dates.dta", "workday", "dates of a business calendar")]
    [InlineData("arrow-types.parquet", "visits", "lists or records")]
    [InlineData("duckdb-types.parquet", "record", "lists or records")]
    [InlineData("duckdb-types.parquet", "gap", "neither numbers, text nor dates")]
    public void A_column_that_cannot_be_read_is_refused_if_it_is_named(string file, string column, string content) =>
        AssertRefused($"'{column}' .--time. .*{content}", () => ReadFile(file, Usual with { Time = column }));

    [Fact]
    public void Otherwise_it_is_skipped_with_a_notice() =>
        AssertNotice("'workday' was skipped", ReadFile("haven-dates.dta", Usual with { Time = "years" }));

    [Fact]
    public void Factors_in_Parquet_keep_the_order_of_their_levels()
    {
        var dataset = ReadFile("arrow-factors.parquet");
        Assert.Equal(["stroke", "bleed"], dataset.Cohort.Risks);
        Assert.Equal(["stage=regional", "stage=distant", "grade=2", "grade=1"], Terms(dataset));
        Assert.Equal(Enumerable.Range(0, 700).Select(i => 1.0 + i * i % 97 * i), dataset.Cohort.Time);
    }

    [Theory]
    [InlineData("PAR1")]
    [InlineData("PARENT")]
    public void A_CSV_file_may_begin_with_the_letters_of_Parquet(string name) =>
        Assert.Equal([name], Terms(Read(Clean.Replace("time,event,age,sex", $"{name},event,time,id"))));

    [Theory]
    [InlineData("other.sav", "SPSS", "haven::read_sav")]
    [InlineData("other.sas7bdat", "SAS", "haven::read_sas")]
    [InlineData("other.xpt", "SAS", "haven::read_xpt")]
    [InlineData("other.rds", "RDS", "readRDS")]
    [InlineData("other-xz.rds", "RDS", "readRDS")]
    [InlineData("other.RData", "workspace", "load")]
    public void Other_formats_get_the_line_of_R_that_converts_them(string file, string kind, string reader) =>
        AssertRefused($"{kind}.*write.csv.*{reader}.\".*{file}\".*-converted.csv", () => ReadFile(file));
}
