using Hicr.Validation;

// Each study rewrites its own table in the page as soon as it ends.
Dictionary<string, Func<Table>> studies = new()
{
    ["table1"] = TableOneStudy.Run,
    ["quartiles"] = QuartileStudy.Run,
    ["assignment"] = AssignmentStudy.Run,
    ["mgus2"] = RealCohortStudy.Run,
    ["search-public"] = SearchStudy.RunPublic,
    ["search-simulated"] = SearchStudy.RunSimulated,
    ["coverage"] = CoverageStudy.Run,
    ["one-class"] = FalseClassStudy.RunSmall,
    ["one-class-large"] = FalseClassStudy.RunLarge,
    ["one-class-defaults"] = FalseClassStudy.RunSmallWithDefaults,
    ["one-class-large-defaults"] = FalseClassStudy.RunLargeWithDefaults,
    ["two-classes"] = TrueClassStudy.RunSmallGrid,
    ["two-classes-defaults"] = TrueClassStudy.RunWithDefaults,
    ["case-cohort"] = DesignStudy.RunCaseCohort,
    ["many-strata"] = DesignStudy.RunManyStrata,
    ["designs"] = DesignStudy.RunOthers,
    ["failures"] = FailureStudy.Run,
    ["ties"] = FailureStudy.RunTies,
    ["class-test"] = ClassTestStudy.Run,
    ["choice"] = ClassChoiceStudy.RunTrueClasses,
    ["invention"] = ClassChoiceStudy.RunInventedClasses,
};
const string Page = "docs/validation.md";
if (args.Except(studies.Keys).Any() || !File.Exists(Page))
{
    Console.Error.WriteLine(
        $"From the repository's root, name any of {string.Join(", ", studies.Keys)}, or nothing for all of them."
    );
    return 2;
}

string[] chosen = args is [] ? [.. studies.Keys] : args;
foreach (var name in chosen)
{
    var table = studies[name]().ToString();
    Console.WriteLine($"{name}\n{table}");
    ReplaceTable(name, table);
}

return 0;

// A study's table stands between a comment with its name and the next closing comment.
static void ReplaceTable(string name, string table)
{
    var page = File.ReadAllText(Page);
    var marker = $"<!-- {name} -->\n";
    var markerAt = page.IndexOf(marker, StringComparison.Ordinal);
    if (markerAt < 0)
        throw new InvalidDataException($"{Page} lacks {marker}");

    var start = markerAt + marker.Length;
    var end = page.IndexOf("<!-- end -->", start, StringComparison.Ordinal);
    File.WriteAllText(Page, page[..start] + table + page[end..]);
}
