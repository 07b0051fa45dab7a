using Hicr.Engine.Numerics.LinearAlgebra;

namespace Hicr.Engine.Frame.Shapes;

/// <summary>
/// A term's columns x(z, period), as one cohort defined them. They apply to anybody who is on that cohort's scaling.
/// Each is the product of a number for the person and a number for the period, of which a curve or pair has only the
/// first.
/// </summary>
/// <param name="Term">The term.</param>
/// <param name="Knots">A curve's knots, on the standardised scale. The other kinds have none.</param>
/// <param name="Weights">
/// A row for each column. A fade's holds its number for each period. A curve's or pair's holds the weights that make
/// it from the <see cref="WriteRawColumns">raw columns</see>.
/// </param>
internal sealed record TermColumns(ShapeTerm Term, double[] Knots, double[][] Weights)
{
    private const int MostRawColumns = 2 + ShapeTerm.MaxSize;

    /// <summary>
    /// False if knots coincide or a column vanishes. Such a column is 0, so that a term that was chosen on a whole
    /// cohort can still be fitted to any part of it.
    /// </summary>
    public bool Exists => Weights.All(row => row.Any(weight => weight != 0));

    /// <summary>
    /// A curve has 1, z and a cubic for each column. A pair has 1, both covariates and their product.
    /// </summary>
    public static int RawColumnCount(ShapeTerm term) => term.Kind == ShapeKind.Pair ? 4 : 2 + term.Size;

    /// <summary>The columns of a curve or pair before they are made orthonormal.</summary>
    public static void WriteRawColumns(ShapeTerm term, double[] knots, double z, double partner, Span<double> raw)
    {
        raw[0] = 1;
        raw[1] = z;
        if (term.Kind == ShapeKind.Pair)
        {
            raw[2] = partner;
            raw[3] = z * partner;
            return;
        }

        // A restricted cubic spline: the last two knots' cubes cancel each cubic, to leave a line beyond them.
        var lastWidth = knots[^1] - knots[^2];
        var lastCube = PositiveCube(z - knots[^1]) / lastWidth;
        var nextToLastCube = PositiveCube(z - knots[^2]) / lastWidth;
        for (var k = 0; k < term.Size; k++)
        {
            var restriction = nextToLastCube * (knots[^1] - knots[k]) - lastCube * (knots[^2] - knots[k]);
            raw[2 + k] = PositiveCube(z - knots[k]) - restriction;
        }
    }

    /// <summary>Whether it has every number that its kind and size call for, which a file might not.</summary>
    public bool IsComplete(Periods periods)
    {
        var knots = Term.Kind == ShapeKind.Curve ? Term.Size + 2 : 0;
        var weights = Term.Kind == ShapeKind.Fade ? periods.Count : RawColumnCount(Term);
        return Knots.Length == knots && Weights.Length == Term.Size && Weights.All(row => row?.Length == weights);
    }

    /// <summary>Writes each column's number for a person with these values of the term's covariates.</summary>
    public void WritePerson(double z, double partner, Span<double> columns)
    {
        if (Term.Kind == ShapeKind.Fade)
        {
            columns[..Term.Size].Fill(z);
            return;
        }

        Span<double> raw = stackalloc double[MostRawColumns];
        WriteRawColumns(Term, Knots, z, partner, raw);
        for (var i = 0; i < Term.Size; i++)
            columns[i] = Vectors.Dot(Weights[i], raw);
    }

    /// <summary>A column's number for a period.</summary>
    public double InPeriod(int column, int period) => Term.Kind == ShapeKind.Fade ? Weights[column][period] : 1;

    private static double PositiveCube(double x) => x > 0 ? x * x * x : 0;
}
