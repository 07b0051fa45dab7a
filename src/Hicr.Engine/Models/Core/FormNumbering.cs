namespace Hicr.Engine.Models.Core;

/// <summary>Hands out places in a point to the coefficients of linear forms, in order.</summary>
internal sealed class FormNumbering(ModelShape shape)
{
    /// <summary>How many places have been handed out.</summary>
    public int Count { get; private set; }

    /// <summary>A form whose coefficients are free for the terms of z that are picked, and 0 for the rest.</summary>
    public int[] Next(Func<int, bool> isFree)
    {
        var form = new int[shape.Terms];
        for (var term = 0; term < form.Length; term++)
            form[term] = isFree(term) ? NextPlace() : Layout.FixedAtZero;
        return form;
    }

    public int NextPlace() => Count++;

    /// <summary>
    /// The log relative hazards, as [class][risk]. Each has slopes of its own, and a frailty in the classes picked.
    /// </summary>
    public int[][] Hazards(Func<int, bool> hasFrailty)
    {
        var forms = new List<int[]>();
        for (var l = 0; l < shape.Classes; l++)
        {
            var hasIntercept = hasFrailty(l);
            for (var r = 0; r < shape.Risks; r++)
                forms.Add(Next(term => term > 0 || hasIntercept));
        }
        return [.. forms];
    }

    /// <summary>
    /// The layout of the forms numbered so far, with a prior on every coefficient. The shape terms follow them, and
    /// the scalars are the log odds of the classes after the first.
    /// </summary>
    public Layout ToLayout(int[][] forms, int baseHazardSets) =>
        new(shape, forms, FirstGamma: Count, Scalars: shape.Classes - 1, baseHazardSets);
}
