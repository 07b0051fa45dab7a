namespace Hicr.Engine.Models.Core;

/// <summary>Hands out places in a point to the coefficients of linear forms, in order.</summary>
internal sealed class FormNumbering(ModelShape shape)
{
    /// <summary>How many places have been handed out.</summary>
    public int Count { get; private set; }

    /// <summary>A form whose coefficients are free for the terms of z that <paramref name="isFree"/> picks, and 0 otherwise.</summary>
    public int[] Next(Func<int, bool> isFree) =>
        [.. Enumerable.Range(0, shape.Terms).Select(term => isFree(term) ? Count++ : -1)];

    /// <summary>The L·R log relative hazards, each with slopes of its own, and with a frailty in the classes picked.</summary>
    public int[][] Hazards(Func<int, bool> hasFrailty) =>
        [
            .. Enumerable
                .Range(0, shape.Classes * shape.Risks)
                .Select(form => Next(term => term > 0 || hasFrailty(form / shape.Risks))),
        ];
}
