using System.Text;
using Hicr.Files.Input;

namespace Hicr.Files.Tests.Input;

/// <summary>Text files: separators, quotes, encodings, titles, and the ways in which they are broken.</summary>
public sealed class DialectTests : ReaderTest
{
    // Each rewrites the clean table as some program or person would have saved it.
    private static readonly Dictionary<string, Func<string, string>> Dialects = new()
    {
        ["semicolons"] = text => text.Replace(',', ';'),
        ["tabs"] = text => text.Replace(',', '\t'),
        ["bars"] = text => text.Replace(',', '|'),
        ["runs of spaces"] = text => Lines(text, (line, i) => "  " + line.Replace(",", new string(' ', 1 + i % 3))),
        ["decimal commas"] = text => text.Replace(',', ';').Replace('.', ','),
        ["quoted decimal commas"] = text => Quoted(text).Replace('.', ','),
        ["thousands commas"] = text => text.Replace("1200.5", "\"1,200.5\""),
        ["thousands points"] = text => text.Replace(',', ';').Replace('.', ',').Replace("1200", "1.200"),
        ["thousands spaces"] = text => text.Replace("1200", "1\u202f200"),
        ["exponents and signs"] = text => text.Replace("1200.5", "1.2005E+03").Replace(",61,", ",+61.0,"),
        ["Windows line ends"] = text => text.Replace("\n", "\r\n"),
        ["Mac line ends"] = text => text.Replace('\n', '\r'),
        ["no last line end"] = text => text.TrimEnd(),
        ["sep line"] = text => "sep=;\n" + text.Replace(',', ';'),
        ["sep line with a hash"] = text => "sep=#\n" + text.Replace(',', '#'),
        ["title rows"] = text => "The time to event study\nExported,2020-01-01\n\n,,Baseline,\n" + text,
        ["title over spaces"] = text => "The time and event of each person\n" + text.Replace(',', ' '),
        ["empty rows"] = text => "\n" + text.Replace("\n3,", "\n\n  \n,,,\n3,") + ",,,\n\n\u001a",
        ["empty columns"] = text => text.Replace("\n", ",,\n"),
        ["a separator after the rows only"] = text => Lines(text, (line, i) => i == 0 ? line : line + ","),
        ["quotes"] = Quoted,
        ["spaces around cells"] = text => text.Replace(",", " ,\u00a0"),
        ["spaces around quotes"] = text => Quoted(text).Replace(",", " , "),
        ["write.csv"] = text => Lines(Quoted(text), (line, i) => $"\"{(i == 0 ? "" : i)}\",{line}"),
        ["write.table"] = text =>
            Lines(Quoted(text).Replace(',', ' '), (line, i) => i == 0 ? line : $"\"{20 - i}\" {line}"),
        ["write.table without quotes"] = text => Lines(text, (line, i) => i == 0 ? line : $"{i},{line}"),
        ["row numbers under a name"] = text => Lines(text, (line, i) => $"{(i == 0 ? "X" : i)},{line}"),
    };

    public static TheoryData<string> Names => [.. Dialects.Keys];

    [Fact]
    public void The_clean_file_is_read_cell_for_cell()
    {
        var dataset = Read(Clean);
        Assert.Equal([1.5, 2.25, 3, 1200.5, 6, 7], dataset.Cohort.Time);
        Assert.Equal([1, 0, 2, 1, 2, 1], dataset.Cohort.Outcome);
        Assert.Equal(["age", "sex=m"], Terms(dataset));
        Assert.Equal([50.125, 61, 47, 70, 58, 66], Raw(dataset, 0));
        Assert.Equal([1, 0, 0, 1, 1, 0], Raw(dataset, 1));
        Assert.Equal([1, 2, 3, 4, 6, 7], dataset.RowNumbers);
        Assert.Empty(dataset.Notices);
    }

    [Theory]
    [MemberData(nameof(Names))]
    public void A_dialect_gives_what_the_clean_file_gives(string name) =>
        AssertSame(Read(Clean), Read(Dialects[name](Clean)));

    [Theory]
    [InlineData(65001, true)]
    [InlineData(1200, true)]
    [InlineData(1200, false)]
    [InlineData(1201, true)]
    [InlineData(1201, false)]
    [InlineData(1252, false)]
    public void An_encoding_gives_what_UTF8_gives(int codePage, bool hasMark)
    {
        var text = Clean.Replace("age", "âge").Replace(",m", ",män€");
        var encoding = CodePagesEncodingProvider.Instance.GetEncoding(codePage) ?? Encoding.GetEncoding(codePage);
        var byteOrderMark = hasMark ? encoding.GetPreamble() : [];
        var dataset = Read([.. byteOrderMark, .. encoding.GetBytes(text)]);
        AssertSame(Read(text), dataset);
        Assert.Equal(codePage == 1252, dataset.Notices.Any(notice => notice.Contains("Windows-1252")));
    }

    [Fact]
    public void A_long_file_is_read_whole_packed_or_not_with_an_accent_on_its_last_line()
    {
        const int Rows = 40_000;
        var note = new string('x', 100);
        var table = NumberedTable("time,event,note,group", first: 0, Rows, i =>
        {
            var group = i == Rows - 1 ? "é" : "e";
            return $"{i}.5,{i % 2},{note},{group}";
        });
        var bytes = Encoding.Latin1.GetBytes(table);
        var options = Usual with { Covariates = ["group"] };
        var dataset = Read(bytes, options);
        Assert.Equal(Enumerable.Range(0, Rows).Select(i => i + 0.5), dataset.Cohort.Time);
        Assert.Equal(["group=é"], Terms(dataset));
        AssertSame(dataset, Read(Gzip(bytes), options));
        AssertRefused("cut short", () => Read(Gzip(bytes)[..^2000], options));
    }

    [Fact]
    public void Names_match_in_any_letter_case_and_keep_the_users_spelling()
    {
        var table = Clean.Replace("time,event,age,sex", "TIME,Event,AGE,Sex");
        AssertSame(Read(Clean), Read(table, Usual with { Covariates = ["age", "sex"] }));
    }

    [Fact]
    public void Quotes_in_mid_cell_swallow_no_rows()
    {
        var table = TableWith("note", "5'11\"|\"big\" one|6'1\"|\"a;b \"\"c\"\"\nd\"|\"say \\\"hi\\\"\"");
        var dataset = Read(table, Usual with { Id = "note" });
        Assert.Equal(["5'11\"", "\"big\" one", "6'1\"", "a;b \"c\"\nd", "say \"hi\""], dataset.Ids);
        AssertNotice("line 5 runs over several lines", dataset);
    }

    [Theory]
    [InlineData("", "file is empty")]
    [InlineData("time,event,age", "header on line 1, but no rows")]
    [InlineData("1,0,5 / 2,1,6", "no header")]
    [InlineData("time,event,age,age / 1,0,5,6", "'age' more than once, in columns 3, 4")]
    [InlineData("time,event,age / 1,0,5 / 2,1 / 3,1,7", "Line 3 has 2 cells, but the header on line 1 has 3")]
    [InlineData("time,event,age / 1,0,5 /  / 2,5,1,6 / 3,1,7", "Line 4 has 4 cells")]
    [InlineData("time,event,age,note / 1,0,5, / 2,5,1,6, / 3,1,7,", "Line 3 has 5 cells")]
    [InlineData("time,event,age / 7,0,5,1 / 2,1,6,0 / 3,1,7,0", "Line 2 has 4 cells")]
    [InlineData("time,event,age / 1,5,0, / 2,9,1, / 3,4,1,", "either the first holds row numbers")]
    [InlineData("1,0,5 / time,event,age / 2,1,6 / 3,1,7", "Line 1 looks like data")]
    [InlineData("time,event,note / 1,0,\"open / 2,1,b / 3,1,\"again / 4,1,c", "Line 2 opens a quote")]
    [InlineData("time,event,age / years,,years / 1,0,5 / 2,1,6", "'years' on line 2")]
    [InlineData("futime,event / 1,0", "no column 'time' .--time.. Did you mean 'futime'")]
    [InlineData("time,evnt / 1,0", "Did you mean 'evnt'")]
    [InlineData("\u007fELF\0\0\u0001", "binary file")]
    [InlineData("PK\u0003\u0004 and no more", "damaged workbook")]
    public void A_broken_table_is_refused_with_the_cause(string text, string pattern) =>
        AssertRefused(pattern, () => Read(text));

    [Fact]
    public void A_path_that_is_no_file_is_named()
    {
        AssertRefused("There is no file 'absent.csv'", () => DatasetReader.Read("absent.csv", Usual));
        AssertRefused("is a folder", () => DatasetReader.Read(AppContext.BaseDirectory, Usual));
    }

    /// <summary>Changes each line, given its number from 0.</summary>
    private static string Lines(string text, Func<string, int, string> change) =>
        string.Concat(text.TrimEnd().Split('\n').Select((line, i) => change(line, i) + "\n"));

    private static string Quoted(string text) => Lines(text, (line, _) => $"\"{line.Replace(",", "\",\"")}\"");
}
