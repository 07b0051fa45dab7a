using System.Collections.Concurrent;
using Hicr.Engine.Frame.Cohorts;
using Hicr.Engine.Numerics.LinearAlgebra;
using Hicr.Engine.Numerics.Ordering;

namespace Hicr.Engine.Frame.Shapes;

/// <summary>Defines the columns of any term on one cohort, each once. Any number of threads may use it.</summary>
internal sealed class TermLibrary(Cohort cohort, double? heap)
{
    // A column vanishes if the earlier ones leave no more than this share of its mean square.
    private const double LeastShareLeft = 1e-11;

    private const double ShareOfNextFew = 0.0025;

    // The quantiles at which a curve of size 1, 2 or 3 has its knots (Harrell, Regression Modeling Strategies).
    private static readonly double[][] KnotLevels =
    [
        [0.1, 0.5, 0.9],
        [0.05, 0.35, 0.65, 0.95],
        [0.05, 0.275, 0.5, 0.725, 0.95],
    ];

    private readonly Lazy<Periods> periods = new(() => Periods.FromCohort(cohort, heap));

    // All risks have the same columns, so these are kept for risk 0.
    private readonly ConcurrentDictionary<ShapeTerm, TermColumns> defined = [];

    public Cohort Cohort => cohort;

    public Periods Periods => periods.Value;

    public TermColumns ColumnsOf(ShapeTerm term) =>
        defined.GetOrAdd(term with { Risk = 0 }, Define) with
        {
            Term = term,
        };

    public ShapeBasis BasisOf(TermSet terms)
    {
        if (terms.IsEmpty)
            return ShapeBasis.None;
        return new ShapeBasis([.. terms.Terms.Select(ColumnsOf)], Periods, terms.PriceOfEach);
    }

    /// <summary>The terms of a slot that exist on this cohort, by rising size up to a limit.</summary>
    public IEnumerable<ShapeTerm> SizesOf(ShapeTerm slot, int most = ShapeTerm.MaxPlainSize)
    {
        var terms = Enumerable.Range(1, Math.Min(most, slot.MaxSizeOfKind)).Select(size => slot with { Size = size });
        return terms.Where(term => ColumnsOf(term).Exists);
    }

    /// <summary>
    /// Gram–Schmidt, by the Cholesky factor L of the columns' mean products: L⁻¹ turns them into columns that are
    /// orthogonal and have a mean square of 1. Gives the rows of L⁻¹ for the last few, with zeros for one that
    /// vanishes.
    /// </summary>
    private static double[][] OrthonormalWeights(double[][] columns, int wanted, double[]? rowWeights = null)
    {
        rowWeights ??= Vectors.Filled(columns[0].Length, 1);
        var totalWeight = rowWeights.Sum();
        var gram = Vectors.Gram(columns, Array.ConvertAll(rowWeights, weight => weight / totalWeight));
        var factor = Cholesky.DroppingSmallPivots(gram, j => LeastShareLeft * gram[j][j]);
        var weights = Vectors.Zeros(wanted, columns.Length);
        for (var j = 0; j < columns.Length; j++)
        {
            var inverseColumn = new double[columns.Length];
            inverseColumn[j] = 1;
            factor.SolveLowerInPlace(inverseColumn);
            for (var i = 0; i < wanted; i++)
                weights[i][j] = inverseColumn[columns.Length - wanted + i];
        }

        return weights;
    }

    /// <summary>
    /// Of the covariate itself if it is always positive. Otherwise it is measured from as far below the least value as
    /// the next few lie above it, which for a count gives log(1 + x).
    /// </summary>
    private static Logarithm LogarithmOf(Covariate covariate, Tally values)
    {
        var least = values.Least;
        if (covariate.Unstandardise(least) > 0)
            return new Logarithm(covariate.Standardise(0), least);
        var next = values.QuantileAbove(least, ShareOfNextFew);
        return new Logarithm(least - (next - least), least);
    }

    private TermColumns Define(ShapeTerm term) =>
        term.Kind switch
        {
            ShapeKind.Curve => DefineCurve(term),
            ShapeKind.Fade => DefineFade(term),
            _ => Orthonormalised(new TermColumns(term, [], [])),
        };

    private TermColumns DefineCurve(ShapeTerm term)
    {
        var values = cohort.ValuesOf(term.Covariate);
        var levels = KnotLevels[Math.Min(term.Size, ShapeTerm.MaxPlainSize) - 1];
        var knots = Array.ConvertAll(levels, values.Quantile);
        var hasLogarithm = term.Size == ShapeTerm.MaxSize;
        if (knots.Distinct().Count() == knots.Length)
        {
            var logarithm = hasLogarithm ? LogarithmOf(cohort.Covariates[term.Covariate], values) : null;
            return Orthonormalised(new TermColumns(term, knots, [], logarithm));
        }

        // Any distinct knots will do for columns that are all 0.
        return new TermColumns(term, levels, Vectors.Zeros(term.Size, 2 + term.Size), hasLogarithm ? new(0, 1) : null);
    }

    /// <summary>The powers m, m² and m³ of the period's number, made orthonormal over the periods.</summary>
    private TermColumns DefineFade(ShapeTerm term)
    {
        var powers = Vectors.Zeros(1 + term.Size, Periods.Count);
        for (var power = 0; power <= term.Size; power++)
        {
            for (var m = 0; m < Periods.Count; m++)
                powers[power][m] = Math.Pow(m, power);
        }

        var inPeriods = Vectors.Zeros(term.Size, Periods.Count);
        foreach (var (i, weights) in OrthonormalWeights(powers, term.Size).Index())
        {
            for (var power = 0; power <= term.Size; power++)
                Vectors.AddScaled(powers[power], weights[power], inPeriods[i]);
        }

        return new TermColumns(term, [], inPeriods);
    }

    /// <summary>Gives a curve or pair the weights that make its columns orthonormal over this cohort.</summary>
    private TermColumns Orthonormalised(TermColumns unweighted)
    {
        var term = unweighted.Term;
        var raw = new double[unweighted.RawColumnCount];
        var rows = cohort.Showing(term.Covariates);
        var columns = Vectors.Zeros(raw.Length, rows.Rows);
        for (var row = 0; row < rows.Rows; row++)
        {
            unweighted.WriteRawColumns(rows.Z[term.Covariate][row], rows.Z[term.Partner][row], raw);
            for (var j = 0; j < raw.Length; j++)
                columns[j][row] = raw[j];
        }

        return unweighted with
        {
            Weights = OrthonormalWeights(columns, term.Size, rows.Weights),
        };
    }
}
