namespace Hicr.Engine.Numerics.AutoDiff;

/// <summary>A column of a <see cref="AutoDiff.Formula"/>. Arithmetic on terms records steps, and computes nothing yet.</summary>
internal readonly record struct Term(Formula Formula, int Place)
{
    public static Term operator +(Term x, Term y) => x.Formula.Apply(new Linear(1, 1, 0), x, y);

    public static Term operator -(Term x, Term y) => x.Formula.Apply(new Linear(1, -1, 0), x, y);

    public static Term operator *(Term x, Term y) => x.Formula.Apply(default(Product), x, y);

    public static Term operator /(Term x, Term y) => x.Formula.Apply(default(Quotient), x, y);

    public static Term operator +(Term x, double constant) => x.Formula.Apply(new Linear(1, 0, constant), x, x);

    public static Term operator -(double constant, Term x) => x.Formula.Apply(new Linear(-1, 0, constant), x, x);

    public static Term operator *(double factor, Term x) => x.Formula.Apply(new Linear(factor, 0, 0), x, x);

    public static Term operator /(double constant, Term x) => x.Formula.Apply(new Linear(0, 0, constant), x, x) / x;

    public static Term Sum(IEnumerable<Term> terms) => terms.Aggregate((sum, term) => sum + term);

    /// <summary>Σ x·y, as far as the shorter list goes.</summary>
    public static Term Dot(IEnumerable<Term> xs, IEnumerable<Term> ys) => Sum(xs.Zip(ys, (x, y) => x * y));

    public Term Sqrt() => Formula.Apply(default(Root), this, this);

    public Term Exp() => Formula.Apply(default(Exponential), this, this);

    public Term Log() => Formula.Apply(default(Logarithm), this, this);

    public Term Clamp(double least, double most) => Formula.Apply(new Limit(least, most), this, this);
}
