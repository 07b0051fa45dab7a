using System.Globalization;
using CsCheck;
using Hicr.Engine.Tests;
using Hicr.Files.Input.Columns;

namespace Hicr.Files.Tests.Input;

/// <summary>Numbers as different countries write them, and the markers of missing values.</summary>
public sealed class NumberTests : ReaderTest
{
    [Fact]
    public void A_number_is_read_to_the_last_bit()
    {
        var cases = Gen.Select(Gen.Double[-1, 1], Gen.Int[-20, 20], Gen.Int[1, 17]);
        cases.Check(2000, sample =>
        {
            var (mantissa, exponent, digits) = sample;
            var number = mantissa * Math.Pow(10, exponent);
            var text = number.ToString($"G{digits}", CultureInfo.InvariantCulture);
            Assert.NotEqual(Spelling.Text, NumberText.Parse(text, out var value));
            Assert.Equal(double.Parse(text, CultureInfo.InvariantCulture), value);
        });
    }

    [Theory]
    [InlineData("1.234|0.5|7", ';', 1.234)]
    [InlineData("1,234|0,5|7", ';', 1.234)]
    [InlineData("1.234|2,5|7", ';', 1234)]
    [InlineData("1,234|2.5|7", ';', 1234)]
    [InlineData("1,234|1,000,000|7", '\t', 1234)]
    [InlineData("1.234|987|7", ',', 1.234)]
    [InlineData("-1'234.5|2|7", ';', -1234.5)]
    [InlineData("\u22121 234,5|2|7", ';', -1234.5)]
    [InlineData(".5|2.|7", ';', 0.5)]
    public void The_other_numbers_show_what_a_mark_means(string cells, char separator, double first)
    {
        var dataset = Read(TableWith("x", cells, separator));
        Assert.Equal(first, Raw(dataset, 0)[0]);
    }

    [Fact]
    public void Another_column_or_the_user_can_show_it_too()
    {
        var dataset = Read("time;event;x / 1.234;1;2,5 / 987;0;3 / 5;1;1");
        Assert.Equal([1234, 987, 5], dataset.Cohort.Time);
        AssertNotice("'time' the point was read as marking thousands", dataset);

        var withComma = Usual with { DecimalMark = ',' };
        var withPoint = Usual with { DecimalMark = '.' };
        var doubtful = TableWith("x", "1.234|987|7");
        Assert.Equal(1234, Raw(Read(doubtful, withComma), 0)[0]);
        Assert.Equal(1.234, Raw(Read(doubtful, withPoint), 0)[0]);

        var sure = TableWith("x", "1.5|987|7");
        AssertRefused("'1.5' on line 2, which does not go with --decimal comma", () => Read(sure, withComma));
    }

    [Theory]
    [InlineData("time;event / 1.234;1 / 987;0", "'1.234' on line 2.*--decimal point")]
    [InlineData("time,event / \"1,234\",1 / 987,0", "'1,234' on line 2.*--decimal comma")]
    [InlineData("time,event,ticked / 58.765,1,\"1,2\" / 61.001,0,3", "'58.765' on line 2.*--decimal point")]
    [InlineData(
        "time;event / 1.111;1 / 2.222;0 / 3.333;1 / 4.444;0 / 5.555;1 / 6.666;0 / 7,7;1",
        "'1.111' on line 2.*--decimal point"
    )]
    [InlineData("time;event / 1.5;1 / 2,5;0", "mixes decimal points and commas: '1.5' on line 2, but '2,5' on line 3")]
    public void A_mark_that_stays_in_doubt_is_refused(string text, string pattern) =>
        AssertRefused(pattern, () => Read(text));

    [Theory]
    [InlineData("<0.1")]
    [InlineData("unknown")]
    [InlineData("Inf")]
    [InlineData("1e999")]
    [InlineData("1e")]
    [InlineData("12%")]
    [InlineData("1,23,4")]
    [InlineData("1 2")]
    [InlineData("--1")]
    [InlineData("0x10")]
    [InlineData("1-Mar")]
    public void A_stray_word_is_refused_with_its_lines_until_it_is_named_as_missing(string word)
    {
        var table = TableWith("x", $"4|{word}|6|9|{word}");
        AssertRefused(
            "'x' has text where numbers are expected, in 2 cells: '.*' on line 3, '.*' on line 6.*--missing",
            () => Read(table)
        );
        Assert.Equal([4, 6, 9], Raw(Read(table, Usual with { Missing = [word] }), 0));
    }

    [Fact]
    public void Missing_values_cost_their_rows_only_in_the_columns_used()
    {
        var table = TableWith("x", "1||NA|NaN|.|#N/A|NULL|.b|nan|2");
        var dataset = Read(table);
        Assert.Equal([1, 10], dataset.RowNumbers);
        Assert.Equal([new("x", 8)], dataset.Summary.Missing);
        Assert.Equal(10, Read(table, Usual with { Covariates = [] }).Cohort.Rows);
    }

    [Fact]
    public void A_code_for_missing_is_suspected_and_can_be_named_for_one_column()
    {
        const string Table = "time,event,age / 999,1,50 / 800,0,999.0 / 3,0,60 / 4,1,70";
        AssertNotice("^warning: Column 'age' has 999 in 1 row.*--missing age=999.$", Read(Table));
        Assert.Equal([1, 3, 4], Read(Table, Usual with { Missing = ["age=999"] }).RowNumbers);
        AssertRefused("no column 'agee' .--missing.", () => Read(Table, Usual with { Missing = ["agee=999"] }));
        Assert.Equal([3, 4], Read(Table, Usual with { Missing = ["999"] }).RowNumbers);
    }
}
