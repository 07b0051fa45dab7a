using Hicr.Engine.Frame.Cohorts;
using Hicr.Engine.Frame.Shapes;
using Hicr.Engine.Inference.ErrorBars;

namespace Hicr.Engine.Analyses.Results;

/// <summary>A shape term by its names, as result.json holds it.</summary>
internal sealed record NamedTerm(string Risk, ShapeKind Kind, IReadOnlyList<string> Covariates, int Size)
{
    public static List<NamedTerm> List(TermSet terms, DataSummary data) =>
        [.. terms.Terms.Select(term => From(term, data))];

    public static NamedTerm From(ShapeTerm term, DataSummary data) =>
        new(data.Risks[term.Risk], term.Kind, [.. term.Covariates.Select(j => data.Covariates[j].Name)], term.Size);

    /// <summary>Null if the data have no such risk or covariate, or no term has that size.</summary>
    public ShapeTerm? ToTerm(DataSummary data)
    {
        List<string> names = [.. data.Covariates.Select(covariate => covariate.Name)];
        int[] covariates = [.. Covariates.Select(name => names.IndexOf(name))];
        if (covariates.Length != (Kind == ShapeKind.Pair ? 2 : 1))
            return null;
        var term = new ShapeTerm(data.Risks.ToList().IndexOf(Risk), Kind, covariates[0], covariates[^1], Size);
        return term.FitsIn(data.Risks.Count, names.Count) ? term : null;
    }

    /// <summary>Whether it gives the covariate an effect on the risk that one hazard ratio cannot state.</summary>
    public bool BearsOn(string risk, string covariate) => risk == Risk && Covariates.Contains(covariate);

    /// <summary>As --shapes would name it: pair(age,sex).</summary>
    public override string ToString() => $"{Names.Spell(Kind)}({string.Join(',', Covariates)})";
}

/// <summary>One term's coefficients, and what defines its columns (see <see cref="TermColumns"/>).</summary>
internal sealed record StoredTerm(
    double[] Gamma,
    double[]? GammaSe,
    double[] Knots,
    double[][] Weights,
    Logarithm? Logarithm
);

/// <summary>All that it takes to apply the winner's shape terms to anybody.</summary>
/// <param name="PeriodEnds">The ends of all periods but the last.</param>
/// <param name="Terms">In the order of the winner's shapes.</param>
internal sealed record StoredShapes(double[] PeriodEnds, IReadOnlyList<StoredTerm> Terms)
{
    /// <summary>Null for a model without terms.</summary>
    public static StoredShapes? From(FittedModel fitted)
    {
        var shapes = fitted.Model.Shape.ShapeTerms;
        if (shapes.Size == 0)
            return null;

        List<StoredTerm> terms = [];
        var first = fitted.Model.Layout.FirstGamma;
        foreach (var (term, knots, weights, logarithm) in shapes.Terms)
        {
            int[] places = [.. Enumerable.Range(first, term.Size)];
            var errors = fitted.Covariance is { } covariance
                ? Array.ConvertAll(places, covariance.StandardError)
                : null;
            terms.Add(
                new StoredTerm(
                    Array.ConvertAll(places, place => fitted.Point[place]),
                    errors,
                    knots,
                    weights,
                    logarithm
                )
            );
            first += term.Size;
        }

        return new StoredShapes(shapes.Periods.Cuts, terms);
    }

    /// <summary>Null unless these are the columns of the given terms.</summary>
    public ShapeBasis? ToBasis(TermSet terms)
    {
        var periods = new Periods(PeriodEnds);
        if (terms.Terms.Count != Terms.Count || !PeriodEnds.SequenceEqual(PeriodEnds.Order()))
            return null;
        List<TermColumns> columns =
        [
            .. terms.Terms.Zip(Terms, (term, stored) =>
                new TermColumns(term, stored.Knots, stored.Weights, stored.Logarithm)
            ),
        ];
        return columns.TrueForAll(term => term.IsComplete(periods)) ? new ShapeBasis(columns, periods, 0) : null;
    }
}
