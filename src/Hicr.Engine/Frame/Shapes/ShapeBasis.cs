namespace Hicr.Engine.Frame.Shapes;

/// <summary>All the columns of a model's shape terms, in the order of their coefficients γ.</summary>
internal sealed class ShapeBasis
{
    /// <summary>
    /// No estimate shifts a log hazard so far, and products with the shift's exponential stay finite.
    /// </summary>
    public const double MaxShift = 50;

    // For each coefficient: its term, and which of that term's columns it multiplies.
    private readonly (TermColumns Columns, int Column)[] coefficients;

    /// <param name="terms">In the order of a <see cref="TermSet"/>.</param>
    /// <param name="periods">Those of the fades.</param>
    /// <param name="priceOfEach">What each term adds to Ψ for having been picked from many.</param>
    public ShapeBasis(IReadOnlyList<TermColumns> terms, Periods periods, double priceOfEach)
    {
        Terms = terms;
        Periods = periods;
        Price = terms.Count * priceOfEach;
        coefficients = [.. terms.SelectMany(term => Enumerable.Range(0, term.Term.Size).Select(i => (term, i)))];
    }

    public static ShapeBasis None { get; } = new([], Periods.One, 0);

    public IReadOnlyList<TermColumns> Terms { get; }

    public Periods Periods { get; }

    /// <summary>What the terms add to Ψ beside their coefficients.</summary>
    public double Price { get; }

    /// <summary>The number of coefficients.</summary>
    public int Size => coefficients.Length;

    /// <summary>The times at which some hazard steps up or down.</summary>
    public double[] Steps => Terms.Any(columns => columns.Term.Kind == ShapeKind.Fade) ? Periods.Cuts : [];

    /// <summary>The term that a coefficient belongs to.</summary>
    public ShapeTerm TermOf(int coefficient) => coefficients[coefficient].Columns.Term;

    /// <summary>The place among the γ of a risk's first.</summary>
    public int FirstOf(int risk) => coefficients.Count(coefficient => coefficient.Columns.Term.Risk < risk);

    /// <summary>How many γ a risk has.</summary>
    public int SizeOf(int risk) => coefficients.Count(coefficient => coefficient.Columns.Term.Risk == risk);

    public bool Fades(int risk) =>
        Terms.Any(columns => columns.Term.Risk == risk && columns.Term.Kind == ShapeKind.Fade);

    /// <summary>The number by which a coefficient's column is multiplied in a period.</summary>
    public double InPeriod(int coefficient, int period) =>
        coefficients[coefficient].Columns.InPeriod(coefficients[coefficient].Column, period);

    /// <summary>Writes each coefficient's column for a person with the standardised covariates z.</summary>
    public void WritePerson(ReadOnlySpan<double> z, Span<double> columns)
    {
        for (var t = 0; t < Terms.Count; t++)
        {
            var term = Terms[t].Term;
            Terms[t].WritePerson(z[term.Covariate], z[term.Partner], columns);
            columns = columns[term.Size..];
        }
    }

    /// <summary>Writes Σ γ·x(z, period) over one risk's terms, for each period.</summary>
    public void WriteShifts(ReadOnlySpan<double> gamma, ReadOnlySpan<double> z, int risk, Span<double> shifts)
    {
        Span<double> columns = stackalloc double[Size];
        WritePerson(z, columns);
        shifts.Clear();
        for (var i = 0; i < Size; i++)
        {
            if (TermOf(i).Risk != risk)
                continue;
            for (var m = 0; m < Periods.Count; m++)
                shifts[m] += gamma[i] * columns[i] * InPeriod(i, m);
        }
    }

    /// <summary>The same as factors on the hazard, capped as in the likelihood.</summary>
    public void WriteFactors(ReadOnlySpan<double> gamma, ReadOnlySpan<double> z, int risk, Span<double> factors)
    {
        WriteShifts(gamma, z, risk, factors);
        for (var m = 0; m < Periods.Count; m++)
            factors[m] = Math.Exp(Math.Clamp(factors[m], -MaxShift, MaxShift));
    }

    /// <summary>A start for these terms from a fit of others: what both have is kept, and the rest is 0.</summary>
    public double[] Imitate(ShapeBasis source, double[] gamma)
    {
        var imitation = new double[Size];
        foreach (var (i, (columns, column)) in coefficients.Index())
        {
            var match = Array.FindIndex(source.coefficients, other =>
                other.Columns.Term.Slot == columns.Term.Slot && other.Column == column
            );
            imitation[i] = match < 0 ? 0 : gamma[match];
        }

        return imitation;
    }
}
