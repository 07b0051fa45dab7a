using System.Runtime.CompilerServices;
using Hicr.Engine.Frame.BaseHazards;
using Hicr.Engine.Frame.Cohorts;
using Hicr.Engine.Frame.Shapes;
using Hicr.Engine.Numerics.Simd;

namespace Hicr.Engine.Frame.Blocks;

/// <summary>
/// People's paths, laid out beside their <see cref="RowBlocks"/>. A block has layers. Each holds at most one
/// <see cref="Piece"/> of each of its people, all in one stratum, and is 0 for the rest. A block of events has one more
/// layer, the last, for the moment of the event. Read-only, so threads share it.
/// </summary>
internal sealed unsafe class PieceBlocks
{
    /// <summary>The interval of a row that has no piece in a layer.</summary>
    public const int Nobody = -1;

    private readonly RowBlocks rows;
    private readonly ConditionalWeakTable<ShapeBasis, BlockStore> shapeColumns = [];
    private readonly Paths paths;
    private readonly Basis basis;
    private readonly List<Layer> layers = [];

    // Where each block's layers to exit begin, then its layers to entry, and at last where all end.
    private readonly List<int> firstLayers = [];

    public PieceBlocks(RowBlocks rows, Basis basis, Periods periods)
    {
        this.rows = rows;
        this.basis = basis;
        paths = rows.Cohort.Paths!;
        Changing = [.. Enumerable.Range(0, paths.Z.Length).Where(paths.Changes)];
        var hasEntry = rows.Cohort.Entry.AsSpan().ContainsAnyExcept(basis.Origin);
        for (var block = 0; block < rows.Count; block++)
        {
            int[] people = [.. rows.CohortRows(block)];
            var toExit = Array.ConvertAll(people, person => Piece.ToExit(paths, person, periods));
            var hasEvents = rows.Risk[block] != RowBlocks.Censored;
            firstLayers.Add(layers.Count);
            AddLayers(people, toExit, hasEvents);
            if (hasEvents)
                AddEventLayer(people, [.. toExit.Select(pieces => pieces[^1])]);

            firstLayers.Add(layers.Count);
            if (hasEntry)
                AddLayers(people, Array.ConvertAll(people, person => Piece.ToEntry(paths, person, periods)), false);
        }

        firstLayers.Add(layers.Count);
        MostLayers = firstLayers.Zip(firstLayers.Skip(1), (first, next) => next - first).Max();
    }

    /// <summary>The covariates that change for anybody.</summary>
    public int[] Changing { get; }

    public int Count => layers.Count;

    /// <summary>The most layers that a block has.</summary>
    public int MostLayers { get; }

    public long Bytes => (long)Count * Block.Rows * sizeof(double) * (Changing.Length + basis.Count + 1);

    public Layer this[int layer] => layers[layer];

    /// <summary>The first of a block's layers up to entry or to exit, and how many they are.</summary>
    public (int First, int Count) LayersOf(int block, bool atEntry)
    {
        var place = 2 * block + (atEntry ? 1 : 0);
        return (firstLayers[place], firstLayers[place + 1] - firstLayers[place]);
    }

    /// <summary>The shape terms' columns x(z, period), with a block for each layer.</summary>
    /// <remarks>The kernels of one model share them.</remarks>
    public BlockStore ShapeColumns(ShapeBasis shapes) => shapeColumns.GetValue(shapes, TabulateShapes);

    private BlockStore TabulateShapes(ShapeBasis shapes)
    {
        var columns = new BlockStore(Count, shapes.Size);
        if (shapes.Size == 0)
            return columns;

        var intervals = rows.Cohort.Intervals;
        var z = new double[paths.Z.Length];
        var own = new double[shapes.Size];
        foreach (var (number, layer) in layers.Index())
        {
            for (var i = 0; i < Block.Rows; i++)
            {
                if (layer.Intervals[i] == Nobody)
                    continue;
                intervals.CopyCovariates(layer.Intervals[i], z);
                shapes.WritePerson(z, own);
                for (var j = 0; j < own.Length; j++)
                    own[j] *= shapes.InPeriod(j, layer.Periods[i]);
                Block.SetRow(columns[number], i, own);
            }
        }

        return columns;
    }

    /// <summary>
    /// A cumulative hazard is a sum, so a piece may go into any layer of its stratum that is free in its row.
    /// </summary>
    private void AddLayers(int[] people, List<Piece>[] piecesByRow, bool endInEvents)
    {
        Dictionary<(int Stratum, int Number), Layer> made = [];
        var layersUsed = new int[basis.Strata];
        for (var i = 0; i < people.Length; i++)
        {
            Array.Clear(layersUsed);
            foreach (var (place, piece) in piecesByRow[i].Index())
            {
                var stratum = paths.StratumOf(piece.IntervalRow);
                var key = (stratum, layersUsed[stratum]++);
                if (!made.TryGetValue(key, out var layer))
                {
                    layer = AddLayer(stratum, isEvent: false);
                    made[key] = layer;
                }

                Place(layer, i, people[i], piece);
                WriteIntegrals(layer, i, piece, endsInEvent: endInEvents && place == piecesByRow[i].Count - 1);
            }
        }
    }

    private void AddEventLayer(int[] people, Piece[] lastPieces)
    {
        var layer = AddLayer(paths.StratumOf(lastPieces[0].IntervalRow), isEvent: true);
        Span<double> values = stackalloc double[layer.Knots];
        Span<double> integrals = stackalloc double[layer.Knots];
        for (var i = 0; i < people.Length; i++)
        {
            Place(layer, i, people[i], lastPieces[i]);
            basis.InStratum(layer.Stratum).OfEvent(lastPieces[i].Stop, values, integrals);
            Block.SetRow(layer.Basis, i, values);
        }
    }

    private Layer AddLayer(int stratum, bool isEvent)
    {
        var layer = new Layer(stratum, basis.InStratum(stratum).Count, Changing.Length, isEvent);
        layers.Add(layer);
        return layer;
    }

    private void Place(Layer layer, int i, int person, Piece piece)
    {
        layer.Intervals[i] = piece.IntervalRow;
        layer.Periods[i] = (byte)piece.Period;
        for (var c = 0; c < Changing.Length; c++)
        {
            var z = paths.Z[Changing[c]];
            layer.Changes[c * Block.Rows + i] = z[piece.IntervalRow] - z[paths.First[person]];
        }
    }

    private void WriteIntegrals(Layer layer, int i, Piece piece, bool endsInEvent)
    {
        var ownBasis = basis.InStratum(layer.Stratum);
        Span<double> atStart = stackalloc double[layer.Knots];
        Span<double> atStop = stackalloc double[layer.Knots];
        if (endsInEvent)
            ownBasis.OfEvent(piece.Stop, values: atStart, atStop);
        else
            ownBasis.Integrals(piece.Stop, atStop);

        ownBasis.Integrals(Math.Max(piece.Start, basis.Origin), atStart);
        for (var k = 0; k < layer.Knots; k++)
            layer.Basis[k * Block.Rows + i] = Math.Max(0, atStop[k] - atStart[k]);
    }

    /// <summary>One piece of each of a block's people.</summary>
    internal sealed class Layer(int stratum, int knots, int changing, bool isEvent)
    {
        private readonly AlignedBuffer columns = new((knots + changing) * Block.Rows);

        public int Stratum => stratum;

        public int Knots => knots;

        public bool IsEvent => isEvent;

        /// <summary>A column for each knot: the rise in Φ over the piece, or φ at the event.</summary>
        public double* Basis => columns.Start;

        /// <summary>A column for each covariate that changes: how far it is from the person's value at entry.</summary>
        public double* Changes => columns.Start + knots * Block.Rows;

        /// <summary>Each row's interval, or <see cref="Nobody"/>.</summary>
        public int[] Intervals { get; } = [.. Enumerable.Repeat(Nobody, Block.Rows)];

        /// <summary>Each row's period.</summary>
        public byte[] Periods { get; } = new byte[Block.Rows];
    }
}
