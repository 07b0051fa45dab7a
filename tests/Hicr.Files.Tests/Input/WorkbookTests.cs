using Hicr.Files.Input;

namespace Hicr.Files.Tests.Input;

/// <summary>Excel workbooks. The fixtures hold the clean table, written by openpyxl and xlwt.</summary>
public sealed class WorkbookTests : ReaderTest
{
    private static readonly byte[] Xlsx = Fixture("cohort.xlsx");
    private static readonly byte[] Xls = Fixture("cohort.xls");

    // The sheet that has a column for each kind of cell.
    private static readonly ReadOptions Kinds = new()
    {
        Time = "days",
        Event = "died",
        Sheet = "kinds",
    };

    [Fact]
    public void The_one_sheet_with_the_columns_is_found_and_read_like_the_clean_file()
    {
        var dataset = Read(Xlsx);
        AssertSame(Read(Clean), dataset);
        AssertNotice(@"Sheet 'Cohort'.*\n.*header is on row 3.*\n.*hides or filters out 1 row", dataset);
        AssertSame(dataset, Read(Gzip(Xlsx)));
    }

    [Fact]
    public void Of_two_sheets_that_would_do_the_user_must_name_one()
    {
        AssertRefused("'Men and women', 'Fewer'. Name one with --sheet", () => Read(Xls));
        var dataset = Read(Xls, Usual with { Sheet = "men and women" });
        AssertSame(Read(Clean), dataset);
        Assert.Empty(dataset.Notices);
        Assert.Equal(6, Read(Xls, Usual with { Sheet = "2" }).Summary.RowsRead);
        AssertRefused("no sheet 'Third'", () => Read(Xls, Usual with { Sheet = "Third" }));
        AssertRefused("--sheet is for Excel", () => Read(Clean, Usual with { Sheet = "1" }));
    }

    [Fact]
    public void Logical_values_dates_errors_and_numbers_typed_as_text_keep_their_kind()
    {
        var dataset = Read(Xlsx, Kinds with { Covariates = ["smokes"] });
        Assert.Equal([1, 0, 1, 0, 1], dataset.Cohort.Outcome);
        Assert.Equal(["smokes=TRUE"], Terms(dataset));
        AssertRefused("'seen' holds dates.*'2020-01-01' on row 2", () =>
            Read(Xlsx, Kinds with { Covariates = ["seen"] })
        );
        AssertRefused("'1,234' on row 2.*decimals or thousands", () =>
            Read(Xlsx, Kinds with { Covariates = ["dose"] })
        );
        Assert.Equal([1, 3, 4, 5], Read(Xlsx, Kinds with { Covariates = ["ratio"] }).RowNumbers);
    }

    [Fact]
    public void A_workbook_that_is_cut_short_or_too_large_is_refused()
    {
        AssertRefused("damaged", () => Read(Xlsx[..^500]));
        AssertRefused("damaged", () => Read(Xls[..1000]));
        AssertRefused("workbook unpacks to more", () =>
            Read(Xlsx, Usual with { Limits = new() { WorkbookBytes = Xlsx.Length + 1 } })
        );
    }

    private static byte[] Fixture(string name) => File.ReadAllBytes(Path.Combine(FixtureFolder, name));
}
