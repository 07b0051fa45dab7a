using Hicr.Engine.Analyses.Sweep;
using Hicr.Messages.Mapping;

namespace Hicr.Messages.Jobs;

/// <summary>What a sweep found, in Protocol Buffers.</summary>
internal static class SweepOutcomeForm
{
    public static Proto.Outcome Write(SweepOutcome outcome)
    {
        var sweep = new Proto.SweepOutcome
        {
            Grid = { outcome.Grid.Select(Write) },
            Shaped = { outcome.Shaped.Select(Write) },
            Winner = outcome.Grid.Concat(outcome.Shaped).ToList().IndexOf(outcome.Winner),
            Curvature = { Entries(outcome.Curvature) },
            RivalCurvature = { Entries(outcome.RivalCurvature) },
            FurtherCurvatures = { outcome.FurtherCurvatures.Select(Entries).ToProto() },
            FurtherRivalCurvatures = { outcome.FurtherRivalCurvatures.Select(Entries).ToProto() },
        };
        return new Proto.Outcome { Sweep = sweep };
    }

    public static SweepOutcome? Read(Proto.Outcome proto)
    {
        if (proto.Sweep is not { } sweep)
            return null;

        List<CellFit> grid = [.. sweep.Grid.Select(Read)];
        List<CellFit> shaped = [.. sweep.Shaped.Select(Read)];
        var winner = grid.Concat(shaped).ElementAt(sweep.Winner);
        return new SweepOutcome(grid, winner, SquareMatrix([.. sweep.Curvature]))
        {
            Shaped = shaped,
            RivalCurvature = SquareMatrix([.. sweep.RivalCurvature]),
            FurtherCurvatures = [.. sweep.FurtherCurvatures.FromProto().Select(SquareMatrix).OfType<double[,]>()],
            FurtherRivalCurvatures =
            [
                .. sweep.FurtherRivalCurvatures.FromProto().Select(SquareMatrix).OfType<double[,]>(),
            ],
        };
    }

    public static Proto.PolishedFit ToProto(this PolishedFit polished) =>
        new()
        {
            Fit = polished.Fit.ToProto(),
            Entropy = polished.Entropy,
            Weights = { polished.Weights },
            Refinement = polished.Refinement,
            QuadratureError = polished.QuadratureError,
        };

    public static PolishedFit FromProto(this Proto.PolishedFit proto) =>
        new(proto.Fit.FromProto(), proto.Entropy, [.. proto.Weights], proto.Refinement, proto.QuadratureError);

    /// <summary>Row by row; none if there is no matrix.</summary>
    private static double[] Entries(double[,]? matrix) => [.. matrix?.Cast<double>() ?? []];

    private static double[,]? SquareMatrix(double[] entries)
    {
        if (entries.Length == 0)
            return null;

        var size = (int)Math.Round(Math.Sqrt(entries.Length));
        var matrix = new double[size, size];
        for (var row = 0; row < size; row++)
        {
            for (var column = 0; column < size; column++)
                matrix[row, column] = entries[row * size + column];
        }

        return matrix;
    }

    private static Proto.CellFit Write(CellFit fit) =>
        new()
        {
            Cell = fit.Cell.ToProto(),
            Fit = fit.Fit.ToProto(),
            Rows = fit.Rows,
            Entropy = fit.Entropy,
            Weights = { fit.Weights },
            Restarts = fit.Restarts,
            RestartsAtBest = fit.RestartsAtBest,
            Refinement = fit.Refinement,
            QuadratureError = fit.QuadratureError,
            Imputed = { fit.Imputed.Select(ToProto) },
        };

    private static CellFit Read(Proto.CellFit proto) =>
        new(
            proto.Cell.FromProto(),
            proto.Fit.FromProto(),
            proto.Rows,
            proto.Entropy,
            [.. proto.Weights],
            proto.Restarts,
            proto.RestartsAtBest
        )
        {
            Refinement = proto.Refinement,
            QuadratureError = proto.QuadratureError,
            Imputed = [.. proto.Imputed.Select(FromProto)],
        };
}
