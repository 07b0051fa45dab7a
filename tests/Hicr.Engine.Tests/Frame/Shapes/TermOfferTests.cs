using Hicr.Engine.Frame.Cohorts;
using Hicr.Engine.Frame.Shapes;
using Hicr.Engine.Numerics.LinearAlgebra;
using Hicr.Testing;
using MathNet.Numerics.Distributions;

namespace Hicr.Engine.Tests.Frame.Shapes;

public sealed class TermOfferTests
{
    private static readonly TermLibrary Library = new(People(), heap: null);

    [Fact]
    public void Terms_that_do_not_exist_are_not_on_offer()
    {
        // Two numbers have curves, and all four columns fades. Of six pairs, that of a factor's own levels vanishes.
        var offer = TermOffer.Create(Library, "auto");

        Assert.Equal(2 * (2 + 4 + 5), offer.Slots.Count);
        Assert.Equal(Math.Log(22), offer.PriceOfEach);
    }

    [Theory]
    [InlineData("curve(age)", "0:curve(0)0")]
    [InlineData(" fade(abo) , curve(dose (mg, daily))", "0:fade(2)0+0:fade(3)0+0:curve(1)0")]
    [InlineData("pair(dose (mg, daily), age),pair(age,abo=B)", "0:pair(0,1)0+0:pair(0,3)0")]
    public void A_list_names_columns_factors_and_levels(string list, string slots)
    {
        var offer = TermOffer.Create(Library, list);

        Assert.Equal(slots, string.Join('+', offer.Slots.Where(slot => slot.Risk == 0)));
        Assert.Equal(offer.Slots.Count, 2 * offer.Slots.Count(slot => slot.Risk == 1));
        Assert.Equal(0, offer.PriceOfEach);
    }

    [Theory]
    [InlineData("", "takes auto, none, or a list")]
    [InlineData("bend(age)", "takes auto, none, or a list")]
    [InlineData("curve(age),", "takes auto, none, or a list")]
    [InlineData("curve(height)", "'height', which is not among the covariates")]
    [InlineData("pair(age,height)", "'height', which is not among the covariates")]
    [InlineData("pair(age)", "takes two covariates")]
    [InlineData("pair(age,age)", "two different covariates")]
    [InlineData("curve(abo)", "enough different values")]
    public void A_list_that_cannot_be_fitted_is_refused_with_the_cause(string list, string cause) =>
        Assert.Contains(cause, Assert.Throws<InputException>(() => TermOffer.Create(Library, list)).Message);

    [Fact]
    public void With_many_covariates_pairs_are_offered_among_the_strongest()
    {
        double[] slopes = [0, 0, .. Vectors.Filled(12, 0.3)];
        var cohort = Simulated.Draw(Simulated.OneClass(0.1, slopes) with { Rows = 2000, EndOfTrial = 10 }, seed: 1);
        var slots = TermOffer.Create(new TermLibrary(cohort, heap: null), "auto").Slots;

        Assert.Equal(12 * 11 / 2, slots.Count(slot => slot.Kind == ShapeKind.Pair && slot.Covariate >= 2));
        Assert.Equal(12 * 11 / 2 + 2 * 14, slots.Count);
    }

    private static Cohort People()
    {
        const int Rows = 90;
        var random = RandomStreams.Create(1, "offer");
        double[][] columns =
        [
            Column(_ => Normal.Sample(random, 60, 10)),
            Column(_ => random.NextDouble()),
            Column(row => row % 3 == 1 ? 1 : 0),
            Column(row => row % 3 == 2 ? 1 : 0),
        ];
        int[] outcomes = [.. Enumerable.Range(0, Rows).Select(_ => random.Next(3))];
        string[] names = ["age", "dose (mg, daily)", "abo=A", "abo=B"];
        return Cohort.FromRaw(Column(row => row + 1), outcomes, columns, ["1", "2"], names);

        static double[] Column(Func<int, double> value) => [.. Enumerable.Range(0, Rows).Select(value)];
    }
}
