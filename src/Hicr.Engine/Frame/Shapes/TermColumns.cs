using Hicr.Engine.Numerics.LinearAlgebra;

namespace Hicr.Engine.Frame.Shapes;

/// <summary>
/// The logarithm of a covariate. A spline's few knots cannot follow it where a skewed covariate is small, and in a
/// large cohort classes would make up the difference.
/// </summary>
/// <param name="Zero">The standardised value from which it is measured.</param>
/// <param name="Least">
/// The cohort's least value. Below that it goes on as a straight line, so it is always finite.
/// </param>
internal sealed record Logarithm(double Zero, double Least)
{
    public double At(double z) => Math.Log(Math.Max(z, Least) - Zero) + Math.Min(z - Least, 0) / (Least - Zero);
}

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
/// <param name="Logarithm">The last raw column of a curve of the largest size.</param>
internal sealed record TermColumns(ShapeTerm Term, double[] Knots, double[][] Weights, Logarithm? Logarithm = null)
{
    private const int MostRawColumns = 2 + ShapeTerm.MaxSize;

    /// <summary>
    /// False if knots coincide or a column vanishes. Such a column is 0, so that a term that was chosen on a whole
    /// cohort can still be fitted to any part of it.
    /// </summary>
    public bool Exists => Weights.All(row => row.Any(weight => weight != 0));

    /// <summary>
    /// A curve has 1, z and one for each column. A pair has 1, both covariates and their product.
    /// </summary>
    public int RawColumnCount => Term.Kind == ShapeKind.Pair ? 4 : 2 + Term.Size;

    /// <summary>The columns of a curve or pair before they are made orthonormal.</summary>
    public void WriteRawColumns(double z, double partner, Span<double> raw)
    {
        raw[0] = 1;
        raw[1] = z;
        if (Term.Kind == ShapeKind.Pair)
        {
            raw[2] = partner;
            raw[3] = z * partner;
            return;
        }

        // A restricted cubic spline: the last two knots' cubes cancel each cubic, to leave a line beyond them.
        var lastWidth = Knots[^1] - Knots[^2];
        var lastCube = PositiveCube(z - Knots[^1]) / lastWidth;
        var nextToLastCube = PositiveCube(z - Knots[^2]) / lastWidth;
        for (var k = 0; k < Knots.Length - 2; k++)
        {
            var restriction = nextToLastCube * (Knots[^1] - Knots[k]) - lastCube * (Knots[^2] - Knots[k]);
            raw[2 + k] = PositiveCube(z - Knots[k]) - restriction;
        }

        if (Logarithm is not null)
            raw[Knots.Length] = Logarithm.At(z);
    }

    /// <summary>Whether it has every number that its kind and size call for, which a file might not.</summary>
    public bool IsComplete(Periods periods)
    {
        var knots = Term.Kind == ShapeKind.Curve ? Math.Min(Term.Size, ShapeTerm.MaxPlainSize) + 2 : 0;
        var weights = Term.Kind == ShapeKind.Fade ? periods.Count : RawColumnCount;
        var hasLogarithmIfDue = Logarithm is not null == (Term.Size == ShapeTerm.MaxSize);
        return hasLogarithmIfDue
            && Knots.Length == knots
            && Weights.Length == Term.Size
            && Weights.All(row => row?.Length == weights);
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
        WriteRawColumns(z, partner, raw);
        for (var i = 0; i < Term.Size; i++)
            columns[i] = Vectors.Dot(Weights[i], raw);
    }

    /// <summary>A column's number for a period.</summary>
    public double InPeriod(int column, int period) => Term.Kind == ShapeKind.Fade ? Weights[column][period] : 1;

    private static double PositiveCube(double x) => x > 0 ? x * x * x : 0;
}
