using static Hicr.Seed.Migrations.Format1Results;
using Proto = Hicr.Messages.Proto;

namespace Hicr.Seed.Migrations;

/// <summary>
/// Gathers a finished job of format 1 into its outcome. There a result was a fit and a list of bare values, whose
/// meaning depended on the kind of item. Nothing here uses the engine, so that no change to it can alter what is read.
/// </summary>
/// <param name="stored">The job's results.</param>
/// <param name="risks">How many risks its cohort has.</param>
internal sealed class Format1Outcomes(IEnumerable<Proto.ItemResult> stored, int risks)
{
    private readonly Format1Results results = new(stored);

    /// <exception cref="InvalidDataException">The results are not those of the job.</exception>
    public Proto.Outcome Read(Proto.JobDescription job)
    {
        if (job.Sweep is { } sweep)
            return new Proto.Outcome { Sweep = ReadSweep(sweep) };
        if (job.Bootstrap is { } bootstrap)
            return new Proto.Outcome { Bootstrap = ReadBootstrap(bootstrap) };
        return new Proto.Outcome { Folds = ReadFolds(job.Folds) };
    }

    private static List<Proto.Cell> Grid(Proto.FitSettings settings)
    {
        List<Proto.Cell> cells = [];
        foreach (var model in settings.Models)
        {
            int[] classCounts = HasClasses(model) ? [.. settings.Classes] : [1];
            foreach (var baseline in settings.Baselines)
            {
                foreach (var knots in settings.Knots)
                    cells.AddRange(classCounts.Select(classes => NewCell(model, baseline, classes, knots)));
            }
        }
        return cells;
    }

    private static Proto.Cell NewCell(string model, Proto.Baseline baseline, int classes, int knots) =>
        new()
        {
            Model = model,
            Baseline = baseline,
            Classes = classes,
            Knots = knots,
        };

    private static double Score(Proto.CellFit fit, Proto.Criterion criterion) =>
        criterion switch
        {
            Proto.Criterion.Aic => 2 * fit.Fit.Point.Count - 2 * fit.Fit.LogLikelihood,
            Proto.Criterion.Bic => fit.Fit.Point.Count * Math.Log(fit.Rows) - 2 * fit.Fit.LogLikelihood,
            _ => fit.Fit.Psi,
        };

    private Proto.SweepOutcome ReadSweep(Proto.Sweep job)
    {
        var settings = job.Settings;
        var grid = ReadCells(Grid(settings), settings, job.Rows, job.Format1KeepsRivals);
        var winner = 0;
        for (var i = 1; i < grid.Count; i++)
        {
            if (Score(grid[i], settings.Criterion) < Score(grid[winner], settings.Criterion) - 1e-6)
                winner = i;
        }

        var outcome = new Proto.SweepOutcome { Grid = { grid }, Winner = winner };
        if (settings.Errors != Proto.ErrorMethod.None)
            outcome.Curvature.AddRange(ReadCurvature(grid[winner], settings.Errors));
        return outcome;
    }

    private List<Proto.CellFit> ReadCells(
        List<Proto.Cell> cells,
        Proto.FitSettings settings,
        int rows,
        bool keepsRivals
    )
    {
        List<Proto.CellFit> fits = [];
        foreach (var found in new Format1Search(results, cells, settings).Retrace(rows, keepsRivals))
        {
            // The values are the entropy, the refinement, the quadrature's error, and then the class weights.
            var polished = results.Get(found.Cell, $"polish/{Digest(found.Best.Point)}");
            var values = polished.Format1Values;
            fits.Add(
                new Proto.CellFit
                {
                    Cell = found.Cell,
                    Fit = polished.Format1Fit,
                    Rows = rows,
                    Entropy = values[0],
                    Refinement = (int)values[1],
                    QuadratureError = values[2],
                    Weights = { values.Skip(3) },
                    Restarts = found.Restarts,
                    RestartsAtBest = found.RestartsAtBest,
                }
            );
        }
        return fits;
    }

    /// <summary>A probe's values are whole rows. The paper's probes filled them only up to the diagonal.</summary>
    private double[] ReadCurvature(Proto.CellFit winner, Proto.ErrorMethod method)
    {
        var isPapers = method == Proto.ErrorMethod.Psi;
        var size = winner.Fit.Point.Count;
        var axesPerItem = isPapers ? 1 : 4;
        var prefix = $"probe/{(isPapers ? "psi" : "gradient")}/{Digest(winner.Fit.Point)}";
        List<double> rows = [];
        for (var first = 0; first < size; first += axesPerItem)
        {
            var axes = Math.Min(axesPerItem, size - first);
            rows.AddRange(results.Get(winner.Cell, $"{prefix}/{first}+{axes}/{winner.Refinement}").Format1Values);
        }

        var curvature = new double[size * size];
        for (var i = 0; i < size; i++)
        {
            for (var j = 0; j <= i; j++)
            {
                var entry = isPapers ? rows[i * size + j] : (rows[i * size + j] + rows[j * size + i]) / 2;
                curvature[i * size + j] = entry;
                curvature[j * size + i] = entry;
            }
        }
        return curvature;
    }

    private Proto.BootstrapOutcome ReadBootstrap(Proto.Bootstrap job)
    {
        var cell = job.Cell;
        var outcome = new Proto.BootstrapOutcome();
        for (var index = 0; index < job.Resamples; index++)
            outcome.Refits.Add(ReadRefit(results.Get(cell, $"resample/{Digest(job.Point)}/{index}"), cell.Classes));
        if (cell.Classes == 1)
            return outcome;

        var fewer = NewCell(cell.Model, cell.Baseline, cell.Classes - 1, cell.Knots);
        outcome.NullFit = ReadCells([fewer, cell], job.Settings, job.Rows, keepsRivals: false)[0].Fit;
        for (var index = 0; index < job.Resamples; index++)
        {
            // The one value is the statistic, and a draw that failed has none.
            var values = results.Get(cell, $"null/{Digest(outcome.NullFit.Point)}/{index}").Format1Values;
            outcome.NullDraws.Add(values is [var statistic] ? new() { Statistic = statistic } : new Proto.NullDraw());
        }
        return outcome;
    }

    /// <summary>The values are the class weights, and then each risk's curve at the same times.</summary>
    private Proto.Refit ReadRefit(Proto.ItemResult result, int classes)
    {
        if (result.Format1Fit is null)
            return new Proto.Refit();

        var values = result.Format1Values;
        var curves = values.Skip(classes).Chunk((values.Count - classes) / risks);
        return new Proto.Refit
        {
            Fit = result.Format1Fit,
            Weights = { values.Take(classes) },
            Survival = { curves.Select(curve => new Proto.Numbers { Values = { curve } }) },
        };
    }

    private Proto.FoldOutcome ReadFolds(Proto.Folds job)
    {
        var oneClass = NewCell("latent-class", job.Cell.Baseline, 1, job.Cell.Knots);
        var outcome = new Proto.FoldOutcome { Cell = job.Cell };
        for (var fold = 0; fold < job.Count; fold++)
        {
            var item = $"fold/{fold}of{job.Count}/{job.Settings.Restarts}";
            var fits = new Proto.FoldFits
            {
                Chosen = results.Get(job.Cell, item).Format1Fit,
                OneClass = results.Get(oneClass, item).Format1Fit,
            };
            outcome.Folds.Add(fits);
        }
        return outcome;
    }
}
