namespace Hicr.Engine.Analyses.Sweep;

/// <summary>The best account of a cohort without classes, and the best with them.</summary>
/// <param name="OneClass">It may be of a model in which people differ by degrees.</param>
/// <param name="Classes">It has two or more.</param>
/// <param name="Criterion">What they were chosen by.</param>
internal sealed record Accounts(CellFit OneClass, CellFit Classes, Criterion Criterion)
{
    /// <summary>By how much the classes' score is the better.</summary>
    public double Lead => OneClass.Score(Criterion) - Classes.Score(Criterion);

    public bool AreUnsettled => Math.Abs(Criterion.InPsi(Lead)) <= Criteria.LargestUnsettledGap;

    /// <summary>Null if the fits are all of one kind.</summary>
    public static Accounts? Find(IReadOnlyList<CellFit> fits, Criterion criterion)
    {
        List<CellFit> oneClass = [.. fits.Where(fit => fit.Cell.Classes == 1)];
        List<CellFit> classes = [.. fits.Where(fit => fit.Cell.Classes > 1)];
        if (oneClass.Count == 0 || classes.Count == 0)
            return null;
        return new Accounts(criterion.Choose(oneClass), criterion.Choose(classes), criterion);
    }

    /// <summary>The account that did not win, if the data do not settle between the two. Otherwise null.</summary>
    public static CellFit? CloseRival(IReadOnlyList<CellFit> fits, CellFit winner, Criterion criterion)
    {
        if (Find(fits, criterion) is not { AreUnsettled: true } accounts)
            return null;
        return winner.Cell.Classes == 1 ? accounts.Classes : accounts.OneClass;
    }
}
