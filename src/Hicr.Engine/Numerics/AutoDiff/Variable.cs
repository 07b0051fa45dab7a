namespace Hicr.Engine.Numerics.AutoDiff;

/// <summary>A number for each row of a block. Arithmetic on variables records steps, and computes nothing.</summary>
/// <param name="Tape">Where the steps are recorded.</param>
/// <param name="Offset">Where its column starts among the tape's values, and among its adjoints.</param>
internal readonly record struct Variable(Tape Tape, int Offset)
{
    public static Variable operator +(Variable x, Variable y) => x.Tape.Apply(new Linear(1, 1, 0), x, y);

    public static Variable operator -(Variable x, Variable y) => x.Tape.Apply(new Linear(1, -1, 0), x, y);

    public static Variable operator *(Variable x, Variable y) => x.Tape.Apply(new Product(), x, y);

    public static Variable operator /(Variable x, Variable y) => x.Tape.Apply(new Quotient(), x, y);

    public static Variable operator -(Variable x) => x.Affine(-1, 0);

    public static Variable operator +(Variable x, double constant) => x.Affine(1, constant);

    public static Variable operator -(Variable x, double constant) => x.Affine(1, -constant);

    public static Variable operator -(double constant, Variable x) => x.Affine(-1, constant);

    public static Variable operator *(double factor, Variable x) => x.Affine(factor, 0);

    public static Variable operator /(double constant, Variable x) => x.Affine(0, constant) / x;

    /// <summary>The sum of one or more variables.</summary>
    public static Variable Sum(IEnumerable<Variable> variables) => variables.Aggregate((sum, next) => sum + next);

    /// <summary>Σ_i x_i·y_i, as far as the shorter vector goes.</summary>
    public static Variable Dot(Variable[] x, Variable[] y)
    {
        var sum = x[0] * y[0];
        for (var i = 1; i < Math.Min(x.Length, y.Length); i++)
            sum += x[i] * y[i];
        return sum;
    }

    /// <summary>The vector x + y.</summary>
    public static Variable[] Add(Variable[] x, Variable[] y)
    {
        var sums = new Variable[x.Length];
        for (var i = 0; i < x.Length; i++)
            sums[i] = x[i] + y[i];
        return sums;
    }

    public static int[] Offsets(Variable[] variables) => Array.ConvertAll(variables, variable => variable.Offset);

    public Variable Sqrt() => Apply(new SquareRoot());

    public Variable Exp() => Apply(new Exponential());

    public Variable Log() => Apply(new Logarithm());

    public Variable Clamp(double min, double max) => Apply(new Clamp(min, max));

    private Variable Affine(double factor, double constant) => Apply(new Linear(factor, 0, constant));

    private Variable Apply<TOperation>(TOperation operation)
        where TOperation : struct, IOperation => Tape.Apply(operation, this, this);
}
