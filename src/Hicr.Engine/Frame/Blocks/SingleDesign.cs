using System.Runtime.Intrinsics;
using Hicr.Engine.Numerics.Simd;

namespace Hicr.Engine.Frame.Blocks;

/// <summary>
/// A copy in single precision of a <see cref="Design"/> without paths. Read-only, so threads share it.
/// </summary>
internal sealed unsafe class SingleDesign
{
    private readonly BlockStore store;

    // Where each part begins in a block, in columns. z comes first.
    private readonly int weightsAt;
    private readonly int integralsAt;
    private readonly int valuesAt;
    private readonly int entryIntegralsAt;

    public SingleDesign(Design design)
    {
        var rows = design.Rows;
        var terms = rows.Cohort.Z.Length + 1;
        weightsAt = rows.HasWeights ? terms : 0;
        integralsAt = rows.HasWeights ? terms + 1 : terms;
        valuesAt = integralsAt + design.Basis.Count;
        entryIntegralsAt = valuesAt + design.Basis.Count;
        var columns = entryIntegralsAt + (design.HasEntry ? design.Basis.Count : 0);
        TimeScale = Math.ScaleB(1, Math.ILogB(rows.Cohort.Time.Max() - design.Basis.Origin));

        // A column of doubles has room for two of these.
        store = new BlockStore(rows.Count, (columns + 1) / 2);
        for (var block = 0; block < rows.Count; block++)
        {
            var knots = design.BasisOf(block).Count;
            Narrow(rows.Z[block], terms, 1, Z(block));
            Narrow(rows.Weights(block), 1, 1, Weights(block));
            Narrow(design.Integrals(block, atEntry: false), knots, 1 / TimeScale, Integrals(block, atEntry: false));
            if (rows.Risk[block] != RowBlocks.Censored)
                Narrow(design.Values(block), knots, 1, Values(block));
            if (design.HasEntry)
                Narrow(design.Integrals(block, atEntry: true), knots, 1 / TimeScale, Integrals(block, atEntry: true));
        }
    }

    /// <summary>
    /// The unit of time of the integrals here. It keeps them and the rates near 1 whatever the user's is.
    /// </summary>
    public double TimeScale { get; }

    public long Bytes => store.Bytes;

    public Vector256<float>* Z(int block) => (Vector256<float>*)store[block];

    public Vector256<float>* Weights(int block) => Z(block) + weightsAt * Singles.Column;

    public Vector256<float>* Values(int block) => Z(block) + valuesAt * Singles.Column;

    public Vector256<float>* Integrals(int block, bool atEntry) =>
        Z(block) + (atEntry ? entryIntegralsAt : integralsAt) * Singles.Column;

    private static void Narrow(double* columns, int count, double factor, Vector256<float>* output)
    {
        var singles = (float*)output;
        for (var i = 0; i < count * Block.Rows; i++)
            singles[i] = (float)(factor * columns[i]);
    }
}
