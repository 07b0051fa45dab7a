using Hicr.Engine.Frame.Shapes;
using Hicr.Engine.Models.Likelihood;
using Hicr.Engine.Numerics.LinearAlgebra;
using Hicr.Engine.Numerics.Simd;

namespace Hicr.Engine.Inference.Search;

/// <summary>
/// Foretells from one fit what each change of its shape terms would gain in log L, without refitting: by a score test
/// for a term that is added, and by Wald's test for coefficients that are dropped. Curvatures are taken from the
/// outer product of people's scores, which every model has. It is rough, and serves only to rank the changes.
/// </summary>
internal sealed class TermScores
{
    // Keeps the curvature regular, where the fit has directions that no data determine.
    private const double Ridge = 0.01;

    // That of a unit Gaussian.
    private const double PriorCurvature = 1;

    private readonly ShapeBasis held;
    private readonly double[] gamma;
    private readonly Dictionary<ShapeTerm, Candidate> candidates;

    // Over the fit's own parameters: its coefficients and scalars, then a log hazard for each risk and period, which
    // stand in for the rates, and last its γ.
    private readonly double[][] curvature;
    private readonly Cholesky factor;

    /// <param name="objective">Ψ of a model on the library's cohort.</param>
    /// <param name="point">Its optimum.</param>
    /// <param name="library">Defines the terms.</param>
    /// <param name="terms">Those that might be added.</param>
    /// <param name="cancellation">Stops the pass over the cohort.</param>
    public TermScores(
        PsiObjective objective,
        double[] point,
        TermLibrary library,
        IEnumerable<ShapeTerm> terms,
        CancellationToken cancellation
    )
    {
        held = objective.Model.Shape.ShapeTerms;
        gamma = objective.Model.Layout.Gamma(point);

        var scores = new RowScores(objective.Model, objective.Design, library.Periods, point);
        double[][][] heldScores = [.. held.Terms.Select(columns => Vectors.Zeros(columns.Term.Size, Block.Rows))];
        double[][] own =
        [
            .. scores.Coefficients,
            .. scores.Residuals.SelectMany(byPeriod => byPeriod),
            .. heldScores.SelectMany(byColumn => byColumn),
        ];
        curvature = Vectors.Zeros(own.Length, own.Length);
        candidates = terms.ToDictionary(term => term, term => new Candidate(library.ColumnsOf(term), own.Length));

        var newScores = Vectors.Zeros(ShapeTerm.MaxSize, Block.Rows);
        for (var block = 0; block < objective.Design.Rows.Count; block++)
        {
            cancellation.ThrowIfCancellationRequested();
            scores.Load(block);

            foreach (var (t, columns) in held.Terms.Index())
                scores.WriteTermScores(columns, heldScores[t]);
            AddLowerProducts(own, curvature);
            foreach (var candidate in candidates.Values)
            {
                scores.WriteTermScores(candidate.Columns, newScores);
                candidate.Add(newScores, own, scores.RootWeights);
            }
        }

        for (var i = 0; i < own.Length; i++)
            curvature[i][i] += Ridge;
        factor = Cholesky.RaisingSmallPivots(curvature, _ => Ridge);
    }

    /// <summary>½·Uᵀ·V⁻¹·U, where U is the term's score and V the part of its variance that the fit leaves.</summary>
    public double GainOfAdding(ShapeTerm term)
    {
        var candidate = candidates[term];
        var explained = Array.ConvertAll(candidate.WithOwn, products => factor.Solve(products));
        var variance = Vectors.Zeros(term.Size, term.Size);
        for (var a = 0; a < term.Size; a++)
        {
            for (var b = 0; b <= a; b++)
                variance[a][b] = candidate.WithItself[a][b] - Vectors.Dot(candidate.WithOwn[a], explained[b]);
            variance[a][a] += PriorCurvature;
        }

        return HalfQuadraticForm(candidate.Score, variance);
    }

    /// <summary>½·γᵀ·C⁻¹·γ, over the coefficients that a held term has beyond the size of the given one.</summary>
    public double LossOfNarrowing(ShapeTerm narrower)
    {
        var ofTerm = Enumerable.Range(0, held.Size).Where(i => held.TermOf(i).Slot == narrower.Slot);
        int[] dropped = [.. ofTerm.Skip(narrower.Size)];
        var firstGamma = curvature.Length - held.Size;
        var covariance = new double[dropped.Length][];
        foreach (var (a, coefficient) in dropped.Index())
        {
            var column = new double[curvature.Length];
            column[firstGamma + coefficient] = 1;
            factor.SolveInPlace(column);
            covariance[a] = Array.ConvertAll(dropped, other => column[firstGamma + other]);
        }

        return HalfQuadraticForm(Array.ConvertAll(dropped, coefficient => gamma[coefficient]), covariance);
    }

    /// <summary>½·xᵀ·A⁻¹·x.</summary>
    private static double HalfQuadraticForm(double[] x, double[][] matrix) =>
        Vectors.Dot(x, Cholesky.DroppingSmallPivots(matrix, _ => 0).Solve(x)) / 2;

    /// <summary>Adds the columns' dot products to the lower triangle of a matrix, as far as that goes.</summary>
    private static void AddLowerProducts(double[][] columns, double[][] products)
    {
        for (var a = 0; a < products.Length; a++)
        {
            for (var b = 0; b <= a; b++)
                products[a][b] += Vectors.Dot(columns[a], columns[b]);
        }
    }

    /// <summary>Sums over people of a term's scores, and of their products with each other and the fit's own.</summary>
    private sealed class Candidate(TermColumns columns, int ownParameters)
    {
        public TermColumns Columns => columns;

        public double[] Score { get; } = new double[columns.Term.Size];

        public double[][] WithItself { get; } = Vectors.Zeros(columns.Term.Size, columns.Term.Size);

        public double[][] WithOwn { get; } = Vectors.Zeros(columns.Term.Size, ownParameters);

        public void Add(double[][] scores, double[][] own, double[] rootWeights)
        {
            AddLowerProducts(scores, WithItself);
            for (var i = 0; i < Score.Length; i++)
            {
                Score[i] += Vectors.Dot(scores[i], rootWeights);
                for (var j = 0; j < own.Length; j++)
                    WithOwn[i][j] += Vectors.Dot(scores[i], own[j]);
            }
        }
    }
}
