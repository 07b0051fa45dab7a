using Hicr.Engine.Frame.Shapes;

namespace Hicr.Messages.Mapping;

/// <summary>Shape terms to and from Protocol Buffers.</summary>
internal static class TermMapping
{
    public static Proto.TermSet ToProto(this TermSet set) =>
        new() { Terms = { set.Terms.Select(Write) }, PriceOfEach = set.PriceOfEach };

    /// <summary>A set that is absent is empty.</summary>
    public static TermSet FromProto(this Proto.TermSet? set) =>
        set is null ? TermSet.None : new TermSet(set.Terms.Select(Read), set.PriceOfEach);

    private static Proto.ShapeTerm Write(ShapeTerm term) =>
        new()
        {
            Risk = term.Risk,
            Kind = term.Kind.As<Proto.ShapeKind>(),
            Covariate = term.Covariate,
            Partner = term.Partner,
            Size = term.Size,
        };

    private static ShapeTerm Read(Proto.ShapeTerm term) =>
        new(term.Risk, term.Kind.As<ShapeKind>(), term.Covariate, term.Partner, term.Size);
}
