using Hicr.Validation;

// Each study rewrites its own table in the page as soon as it ends.
Dictionary<string, Func<Table>> studies = new()
{
    ["table1"] = PaperStudy.RunTableOne,
    ["quartiles"] = PaperStudy.RunQuartiles,
    ["assignment"] = PaperStudy.RunAssignment,
    ["mgus2"] = RealCohortStudy.Run,
    ["coverage"] = CoverageStudy.Run,
    ["failures"] = FailureStudy.Run,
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

foreach (var name in args is [] ? [.. studies.Keys] : args)
{
    var table = studies[name]().ToString();
    Console.WriteLine($"{name}\n{table}");
    var (page, marker) = (File.ReadAllText(Page), $"<!-- {name} -->\n");
    var start = page.IndexOf(marker, StringComparison.Ordinal) is >= 0 and var place
        ? place + marker.Length
        : throw new InvalidDataException($"{Page} lacks {marker}");
    File.WriteAllText(
        Page,
        page[..start] + table + page[page.IndexOf("<!-- end -->", start, StringComparison.Ordinal)..]
    );
}

return 0;
