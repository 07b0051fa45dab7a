using System.IO.Compression;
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
        var ratio = Kinds with { Covariates = ["ratio"] };
        AssertRefused("'#DIV/0!' on row 3", () => Read(Xlsx, ratio));
        Assert.Equal([1, 3, 4, 5], Read(Xlsx, ratio with { Missing = ["#DIV/0!"] }).RowNumbers);
    }

    // R's openxlsx, for one, links every sheet to a drawing that it does not write.
    [Theory]
    [InlineData("xl/worksheets/_rels/sheet2.xml.rels", "drawing", "../drawings/drawing1.xml")]
    [InlineData("xl/_rels/workbook.xml.rels", "calcChain", "calcChain.xml")]
    [InlineData("xl/_rels/workbook.xml.rels", "sharedStrings", "sharedStrings.xml")]
    public void A_link_to_a_part_that_is_not_there_does_no_harm(string links, string kind, string target)
    {
        const string Schemas = "http://schemas.openxmlformats.org";
        var link =
            $"<Relationship Id='lost' Type='{Schemas}/officeDocument/2006/relationships/{kind}' Target='{target}'/>";
        var none = $"<Relationships xmlns='{Schemas}/package/2006/relationships'></Relationships>";
        var changed = Changed(links, text => (text ?? none).Replace("</Rel", $"{link}</Rel", StringComparison.Ordinal));
        AssertSame(Read(Clean), Read(changed));
    }

    [Fact]
    public void An_error_cell_is_no_level_of_a_factor() =>
        AssertRefused("'#VALUE!' on line 4, which is a spreadsheet's error", () =>
            Read(TableWith("sex", "m|f|#VALUE!|f|m"))
        );

    [Fact]
    public void The_list_of_parts_may_be_missing_but_a_sheet_may_not()
    {
        AssertSame(Read(Clean), Read(Changed("[Content_Types].xml", _ => null)));
        AssertRefused("damaged", () => Read(Changed("xl/worksheets/sheet2.xml", _ => null)));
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

    /// <summary>The .xlsx file with one part rewritten. Null stands for a part that is not there.</summary>
    private static byte[] Changed(string path, Func<string?, string?> change)
    {
        using var bytes = new MemoryStream();
        bytes.Write(Xlsx);
        using (var archive = new ZipArchive(bytes, ZipArchiveMode.Update, leaveOpen: true))
        {
            string? text = null;
            if (archive.GetEntry(path) is { } entry)
            {
                using (var reader = new StreamReader(entry.Open()))
                    text = reader.ReadToEnd();
                entry.Delete();
            }

            if (change(text) is { } changed)
            {
                using var writer = new StreamWriter(archive.CreateEntry(path).Open());
                writer.Write(changed);
            }
        }

        return bytes.ToArray();
    }

    private static byte[] Fixture(string name) => File.ReadAllBytes(Path.Combine(FixtureFolder, name));
}
