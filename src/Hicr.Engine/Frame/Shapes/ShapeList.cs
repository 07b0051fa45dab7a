using System.Text.RegularExpressions;
using Hicr.Engine.Frame.Cohorts;

namespace Hicr.Engine.Frame.Shapes;

/// <summary>Reads what --shapes was given: auto, none, or a list such as curve(age),pair(age,sex).</summary>
internal static partial class ShapeList
{
    public const string Auto = "auto";
    public const string None = "none";

    private const int MaxLength = 2000;

    public static bool NamesTerms(string shapes) => shapes is not (Auto or None);

    /// <summary>The check that needs no data.</summary>
    /// <exception cref="InputException">It is none of the three.</exception>
    public static void CheckForm(string shapes)
    {
        if (NamesTerms(shapes) && (shapes.Length > MaxLength || !List().IsMatch(shapes)))
        {
            throw new InputException(
                "--shapes takes auto, none, or a list such as curve(age),fade(nodes),pair(age,sex)."
            );
        }
    }

    /// <summary>The slots of risk 0 that a list names. A factor's name stands for all its levels.</summary>
    /// <exception cref="InputException">A name is no covariate's, or a term does not exist on this cohort.</exception>
    public static List<ShapeTerm> Parse(string shapes, TermLibrary library)
    {
        CheckForm(shapes);
        var groups = List().Match(shapes).Groups;
        List<ShapeTerm> slots = [];
        foreach (var (word, names) in groups["kind"].Captures.Zip(groups["names"].Captures))
        {
            var kind = Enum.Parse<ShapeKind>(word.Value, ignoreCase: true);
            var existing = SlotsOf(kind, names.Value, library.Cohort).FindAll(slot => library.SizesOf(slot).Any());
            if (existing.Count == 0)
                throw new InputException($"--shapes names {word}({names}), which cannot be fitted: {WhyNot(kind)}.");
            slots.AddRange(existing);
        }

        return [.. slots.Distinct()];
    }

    private static List<ShapeTerm> SlotsOf(ShapeKind kind, string names, Cohort cohort)
    {
        if (kind != ShapeKind.Pair)
            return [.. RequireCovariates(names, cohort).Select(j => new ShapeTerm(0, kind, j, j, 0))];

        var comma = SeparatingComma(names, cohort);
        var partners = RequireCovariates(names[(comma + 1)..], cohort);
        List<ShapeTerm> pairs = [];
        foreach (var j in RequireCovariates(names[..comma], cohort))
        {
            foreach (var k in partners.Where(k => k != j))
                pairs.Add(new ShapeTerm(0, kind, Math.Min(j, k), Math.Max(j, k), 0));
        }

        return pairs;
    }

    /// <summary>A name may hold commas itself, so this prefers one that has a covariate before it.</summary>
    private static int SeparatingComma(string names, Cohort cohort)
    {
        int[] commas = [.. Enumerable.Range(0, names.Length).Where(i => names[i] == ',')];
        if (commas.Length == 0)
            throw new InputException($"--shapes names pair({names}), but a pair takes two covariates: pair(age,sex).");
        return commas.LastOrDefault(comma => Covariates(names[..comma], cohort).Length > 0, commas[0]);
    }

    private static int[] RequireCovariates(string name, Cohort cohort)
    {
        var covariates = Covariates(name, cohort);
        if (covariates.Length > 0)
            return covariates;
        var known = string.Join(", ", cohort.Covariates.Select(covariate => covariate.Name));
        var choice = known.Length == 0 ? "There are none." : $"They are {known}.";
        throw new InputException($"--shapes names '{name.Trim()}', which is not among the covariates. {choice}");
    }

    /// <summary>The covariate of that name, or else the levels of the factor of that name.</summary>
    private static int[] Covariates(string name, Cohort cohort)
    {
        name = name.Trim();
        var exact = Matching(covariate => covariate == name);
        return exact.Length > 0
            ? exact
            : Matching(covariate => covariate.StartsWith(name + "=", StringComparison.Ordinal));

        int[] Matching(Func<string, bool> matches) =>
            [.. Enumerable.Range(0, cohort.Covariates.Count).Where(j => matches(cohort.Covariates[j].Name))];
    }

    private static string WhyNot(ShapeKind kind) =>
        kind switch
        {
            ShapeKind.Curve => "a curve needs a number with enough different values",
            ShapeKind.Fade => "the events do not fall at enough different times",
            _ => "it needs two different covariates whose product they do not already determine",
        };

    // A name may hold brackets, so a term ends only where the list does or the next term begins.
    [GeneratedRegex(
        @"^\s*(?>(?<kind>curve|fade|pair)\((?<names>.+?)\)\s*(?:\z|,\s*(?=(?:curve|fade|pair)\()))+\z",
        RegexOptions.ExplicitCapture
    )]
    private static partial Regex List();
}
