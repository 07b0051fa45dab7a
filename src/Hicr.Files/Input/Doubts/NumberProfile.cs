using System.Runtime.CompilerServices;

namespace Hicr.Files.Input.Doubts;

/// <summary>What one pass over a column's numbers shows of any codes among them.</summary>
internal sealed class NumberProfile
{
    // Whole numbers up to here are counted one by one, since a short scale lies among them.
    private const int ScaleEnd = 10;

    private readonly int[] rowsOnScale = new int[ScaleEnd + 1];
    private readonly Dictionary<double, int> rowsByCode = [];

    // It runs once for a column, so .NET would never get round to optimising it.
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public NumberProfile(double[] values)
    {
        Rows = values.Length;
        foreach (var value in values)
        {
            var isWhole = double.IsInteger(value);
            HasFractions |= !isWhole;
            if (isWhole && value is >= 0 and <= ScaleEnd)
                rowsOnScale[(int)value]++;
            if (LooksLikeCode(value, isWhole))
            {
                rowsByCode[value] = rowsByCode.GetValueOrDefault(value) + 1;
                continue;
            }

            Low = double.MinNative(Low, value);
            High = double.MaxNative(High, value);
        }
    }

    public int Rows { get; }

    public bool HasFractions { get; }

    /// <summary>The least of the numbers that look like no code; infinite if there are none.</summary>
    public double Low { get; } = double.PositiveInfinity;

    /// <summary>The greatest.</summary>
    public double High { get; } = double.NegativeInfinity;

    /// <summary>The numbers that look like codes, rising. Most are just numbers.</summary>
    public IEnumerable<double> Candidates => rowsByCode.Keys.Order();

    /// <summary>The rows with a number that looks like a code, or with a whole number from 0 to 10.</summary>
    public int RowsWith(double value) =>
        value is >= 0 and <= ScaleEnd && double.IsInteger(value)
            ? rowsOnScale[(int)value]
            : rowsByCode.GetValueOrDefault(value);

    /// <summary>What surveys and registries write for "refused", "unknown" and "not applicable".</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static bool LooksLikeCode(double value, bool isWhole)
    {
        var size = Math.Abs(value);
        if (!isWhole)
            return size > 88 && size is 88.8 or 99.8 or 99.9 or 99.99 or 888.8 or 999.9 or 999.99 or 9999.9 or 9999.99;
        if (size < 10)
            return value is < 0 or >= 7;
        return size < 1e7
            && (int)size
                is 66
                    or 77
                    or 88
                    or (>= 95 and <= 99)
                    or 666
                    or 777
                    or 888
                    or (>= 988 and <= 999)
                    or 6666
                    or 7777
                    or 8888
                    or (>= 9988 and <= 9999)
                    or 77777
                    or 88888
                    or (>= 99997 and <= 99999)
                    or 888888
                    or 999999
                    or 9999999;
    }
}
