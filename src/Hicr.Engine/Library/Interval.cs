namespace Hicr.Engine;

/// <summary>An estimate with its 95% interval. What cannot be known is NaN.</summary>
public sealed class Interval
{
    internal Interval(double value, double low, double high)
    {
        Value = value;
        Low = low;
        High = high;
    }

    /// <summary>The estimate.</summary>
    public double Value { get; }

    /// <summary>The interval's lower end.</summary>
    public double Low { get; }

    /// <summary>The interval's upper end.</summary>
    public double High { get; }
}
