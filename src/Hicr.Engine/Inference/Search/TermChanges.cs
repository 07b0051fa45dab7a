using Hicr.Engine.Frame.Shapes;
using Hicr.Engine.Models.Likelihood;
using MathNet.Numerics;

namespace Hicr.Engine.Inference.Search;

/// <summary>The few sets of shape terms next to a fit's own that are worth fitting.</summary>
internal static class TermChanges
{
    // What a coefficient adds to Ψ: 1 for being a parameter, and its prior's normaliser.
    private const double CoefficientPrice = 1 + Constants.LogSqrt2Pi;

    // So many additions and so many reductions are tried singly, unless the tests foretell a loss of more than this.
    private const int ChangesTried = 3;
    private const double MostLoss = 3;

    // Additions that promise so much are also tried all at once.
    private const double SureGain = 20;

    /// <param name="objective">Ψ of the model with the terms that it has.</param>
    /// <param name="point">Its optimum.</param>
    /// <param name="terms">Those terms.</param>
    /// <param name="library">Defines them.</param>
    /// <param name="offer">The terms that it may have.</param>
    /// <param name="cancellation">Stops the work.</param>
    /// <returns>The sets, and what the best addition in every slot promises to gain, summed over the slots.</returns>
    public static (List<TermSet> Sets, double Promise) Propose(
        PsiObjective objective,
        double[] point,
        TermSet terms,
        TermLibrary library,
        TermOffer offer,
        CancellationToken cancellation
    )
    {
        if (offer.AreNamed && terms.IsEmpty)
        {
            var named = new TermSet(offer.Slots.Select(slot => library.SizesOf(slot).First()), offer.PriceOfEach);
            return ([named], double.PositiveInfinity);
        }

        // A large cohort may need dozens of terms, and each fit is slow. So its steps are longer, and fewer are tried.
        var isLarge = objective.Design.Rows.Cohort.People > SearchSample.LargestWhole;

        List<ShapeTerm> wider = [.. offer.Slots.SelectMany(slot => Wider(slot, terms.SizeIn(slot), library))];
        var scores = new TermScores(objective, point, library, wider, cancellation);
        var additions = Rank(wider.Select(term => new Change(term, scores.GainOfAdding(term) - PriceRise(term))));
        var narrower = terms.Terms.SelectMany(term => Narrower(term, library, offer));
        var reductions = Rank(
            narrower.Select(term => new Change(term, -scores.LossOfNarrowing(term) - PriceRise(term)))
        );

        List<TermSet> proposals =
        [
            .. Singly(additions.DistinctBy(change => change.Term.Slot)),
            .. Singly(reductions),
            Together(additions.Where(change => change.Gain > (isLarge ? 0 : SureGain))),
            Together(reductions.Where(change => change.Gain > 0)),
        ];
        var promise = additions.DistinctBy(change => change.Term.Slot).Sum(change => Math.Max(0, change.Gain));
        return ([.. proposals.Distinct().Where(proposal => !proposal.Equals(terms))], promise);

        double PriceRise(ShapeTerm term) => Price(term.Size) - Price(terms.SizeIn(term));

        double Price(int size) => size == 0 ? 0 : offer.PriceOfEach + size * CoefficientPrice;

        IEnumerable<TermSet> Singly(IEnumerable<Change> changes) =>
            changes.Take(isLarge ? 1 : ChangesTried).Select(change => terms.With([change.Term], offer.PriceOfEach));

        TermSet Together(IEnumerable<Change> changes) =>
            terms.With([.. changes.Select(change => change.Term).DistinctBy(term => term.Slot)], offer.PriceOfEach);
    }

    /// <summary>
    /// The slot's larger terms. A logarithm is offered only once the largest spline has proved needed.
    /// </summary>
    private static IEnumerable<ShapeTerm> Wider(ShapeTerm slot, int size, TermLibrary library) =>
        library.SizesOf(slot, Math.Max(size + 1, ShapeTerm.MaxPlainSize)).Where(term => term.Size > size);

    /// <summary>The term at each smaller size, and its empty slot unless the user named it.</summary>
    private static IEnumerable<ShapeTerm> Narrower(ShapeTerm term, TermLibrary library, TermOffer offer)
    {
        var smaller = library.SizesOf(term).Where(other => other.Size < term.Size);
        return offer.AreNamed ? smaller : smaller.Append(term.Slot);
    }

    private static List<Change> Rank(IEnumerable<Change> changes) =>
        [.. changes.Where(change => change.Gain > -MostLoss).OrderByDescending(change => change.Gain)];

    /// <summary>What is to take a slot, and the fall in Ψ that is foretold for it.</summary>
    private readonly record struct Change(ShapeTerm Term, double Gain);
}
