using System.Text.Json;
using Hicr.Files.Json;
using Hicr.Testing;
using static Hicr.Cli.Tests.Curves.FittedFolder;

namespace Hicr.Cli.Tests.Designs;

/// <summary>The designs together and apart, through every command.</summary>
public sealed class EveryDesignTests : CommandTest
{
    private const string Small = "--knots 1 --baseline quantile --restarts 2";

    [Theory]
    [InlineData("intervals", 1200, "--id id --entry entry")]
    [InlineData("strata", 1200, "--strata stratum")]
    [InlineData("case-cohort", 10_000, "--weights weight")]
    [InlineData("imputations", 800, "--imputation .imp")]
    public async Task Each_simulated_design_gives_back_its_two_classes(string design, int rows, string options)
    {
        await SucceedAsync(
            Fit(await SimulateAsync(rows, design: design), "out", $"--classes 1-2 --shapes none {Small} {options}")
        );

        var best = ResultJson.Read(Scratch["out"]).Best;
        var slopes = best
            .Coefficients.Where(slope => slope is { Risk: "1", Term: "z1" })
            .OrderBy(slope => slope.Beta)
            .ToList();
        Assert.Equal(2, best.Classes);
        foreach (var (slope, truth) in slopes.Zip([-2.0, 2]))
            Assert.Equal(truth, Math.Log(slope.HazardRatio!.Value), 4 * slope.Se!.Value);
    }

    [Theory]
    [InlineData("latent-class")]
    [InlineData("class-baselines")]
    [InlineData("class-covariates")]
    [InlineData("gamma-frailty")]
    [InlineData("gaussian-bound")]
    public async Task All_designs_at_once_go_through_every_command(string model)
    {
        var data = Scratch.Write("all.csv", EveryDesign.Table(people: 200));
        await SucceedAsync(
            Fit(data, "out", $"--model {model} --classes 2 --shapes fade(z1) {Small} {EveryDesign.Options}")
        );
        var result = ResultJson.Read(Scratch["out"]);
        Assert.Equal(2, result.Format);
        Assert.Equal(2, result.Best.ImputedPoints!.Count);
        Assert.Equal(model == "gaussian-bound", result.Warnings.Any(warning => warning.Code == "fixed-slope"));

        var classes = Read("out", "classes.csv");
        Assert.Equal(200, Rows(classes).Count);
        Assert.Equal(classes, (await SucceedAsync("classify", Scratch["out"], data)).Output);

        await SucceedAsync("validate", Scratch["out"], data, "--folds", "2");
        var validation = JsonElement.Parse(Read("out", "validation.json"));
        Assert.Equal(result.Data.People, validation.GetProperty("rows").GetInt32());
        Assert.InRange(validation.GetProperty("log_likelihood").GetDouble() / result.Best.LogLikelihood, 1, 1.3);

        var bootstrap = await SucceedAsync("bootstrap", Scratch["out"], data, "--resamples", "39");
        Assert.Contains(
            result.Best.Classes > 1 ? "no test of the number of classes under --weights" : "no second class",
            bootstrap.Output
        );
    }

    [Fact]
    public async Task A_path_gets_the_survival_that_algebra_gives_its_stretches()
    {
        var data = await SimulateAsync(300, design: "intervals");
        await SucceedAsync(
            Fit(data, "out", "--id id --entry entry --covariates z1 --classes 1 --knots 0 --shapes none")
        );
        var steady = Scratch.Write("steady.csv", "z1\n-1\n0.5");
        var path = Scratch.Write("path.csv", "id,entry,z1\nb,2,0.5\na,0,-1\nb,0,-1");

        var hazards = Rows((await SucceedAsync("predict", Scratch["out"], steady, "--times", "5")).Output)
            .ConvertAll(row => Number(row["crude_hazard"]));
        var predicted = Rows((await SucceedAsync("predict", Scratch["out"], path, "--times", "5")).Output);

        // The hazards are constant, as [person and risk]. Person b has the first's for 2 units, and the second's for 3.
        var early = hazards[0] + hazards[1];
        var late = hazards[2] + hazards[3];
        var incidence =
            hazards[0] / early * (1 - Math.Exp(-2 * early))
            + Math.Exp(-2 * early) * hazards[2] / late * (1 - Math.Exp(-3 * late));
        Assert.Equal(["b", "b", "a", "a"], predicted.Select(row => row["id"]));
        Assert.Equal(
            Math.Exp(-2 * hazards[0] - 3 * hazards[2]),
            Number(predicted[0]["decontaminated_survival"]),
            1e-12
        );
        Assert.Equal(incidence, Number(predicted[0]["cumulative_incidence"]), 1e-8);
        Assert.Equal(Math.Exp(-5 * hazards[0]), Number(predicted[2]["decontaminated_survival"]), 1e-12);

        var broken = Scratch.Write("broken.csv", "id,entry,z1\na,0,1\na,2,NA");
        var unpredicted = Rows((await SucceedAsync("predict", Scratch["out"], broken, "--times", "5")).Output);
        Assert.Equal(["", ""], unpredicted.Select(row => row["cumulative_incidence"]));

        var tied = Scratch.Write("tied.csv", "id,entry,z1\na,0,1\na,0,2");
        await AssertRefusedAsync(
            "start at the same time: line 2 and line 3",
            "predict",
            Scratch["out"],
            tied,
            "--times",
            "5"
        );
        await AssertRefusedAsync("With intervals", "validate", Scratch["out"], data, "--times", "5");
    }

    [Fact]
    public async Task Each_stratum_gets_its_own_events_over_its_own_time_even_with_none()
    {
        const string Table = "time,event,centre\n1,1,a\n2,2,a\n3,1,a\n4,0,a\n5,1,b\n6,0,b\n9,1,b\n7,2,c\n7,2,c\n6,1,c";
        var data = Scratch.Write("centres.csv", Table);
        var fit = await SucceedAsync(Fit(data, "out", "--strata centre --classes 1 --knots 0"));

        var best = ResultJson.Read(Scratch["out"]).Best;
        double[] rates = [2.0 / 10, 1.0 / 10, 2.0 / 20, 0, 1.0 / 20, 2.0 / 20];
        Assert.Equal(rates, best.BaseHazards.Select(hazard => hazard.Xi[0]), (x, y) => Math.Abs(x - y) < 1e-7);
        Assert.Equal(0.1, best.BaseHazards[1].XiSe[0]!.Value, 1e-6);
        Assert.Contains("(stratum-without-events): There is no event of risk '2' in centre=b", fit.Error);
        Assert.Contains("(short-stratum): Follow-up ends early in centre=a, the earliest at 4.", fit.Error);

        var predicted = await SucceedAsync(
            "predict",
            Scratch["out"],
            Scratch.Write("new.csv", "centre\nc"),
            "--times",
            "4"
        );
        Assert.Equal(Math.Exp(-4.0 / 20), Number(Rows(predicted.Output)[0]["decontaminated_survival"]), 1e-6);
        await AssertRefusedAsync(
            "'d' on line 2",
            "predict",
            Scratch["out"],
            Scratch.Write("new.csv", "centre\nd"),
            "--times",
            "4"
        );
    }

    [Fact]
    public async Task A_stratum_that_starts_late_has_no_hazard_before_and_no_headline_mixes_it_in()
    {
        // The old have 3 events in 10 years, all after 80.
        const string Table =
            "entry,time,event,born\n50,60,1,young\n50,90,0,young\n52,88,1,young\n80,82,1,old\n80,83,1,old\n81,86,1,old";
        var fit = await SucceedAsync(
            Fit(Scratch.Write("ages.csv", Table), "out", "--entry entry --strata born --classes 1 --knots 0")
        );
        var predicted = await SucceedAsync(
            "predict",
            Scratch["out"],
            Scratch.Write("new.csv", "born\nold"),
            "--times",
            "70,82"
        );

        var rows = Rows(predicted.Output);
        Assert.Equal(["1", "0"], [rows[0]["crude_survival"], rows[0]["crude_hazard"]]);
        Assert.Equal(1 - Math.Exp(-0.3 * 2), Number(rows[1]["cumulative_incidence"]), 1e-6);
        Assert.Contains("free of events at 80", predicted.Error);
        Assert.Contains("(late-stratum)", fit.Error);
        Assert.DoesNotContain("Kaplan–Meier puts", Read("out", "report.html"));
    }

    [Fact]
    public async Task Classes_do_not_stand_in_for_the_knots_of_many_strata()
    {
        var design = Scratch.Write(
            "falling.json",
            $$"""
            { "end_of_trial": 20, "strata": [{{string.Join(',', Enumerable.Repeat(1, 40))}}],
              "risks": [{ "rate": 0.1, "shape": 0.6 }], "classes": [{ "weight": 1, "beta": [[0.5]] }] }
            """
        );
        var data = await SimulateAsync(2000, design: design);
        const string Options =
            "--strata stratum --classes 1-2 --baseline quantile --restarts 3 --shapes none --errors none";

        await SucceedAsync(Fit(data, "default", Options));
        Assert.Equal(1, ResultJson.Read(Scratch["default"]).Best.Classes);
        Assert.Contains(
            "see the warning few-knots",
            (await SucceedAsync(Fit(data, "few", $"{Options} --knots 1"))).Output
        );
    }

    [Fact]
    public async Task A_registrys_coarse_times_give_no_class_unless_the_even_baseline_is_named()
    {
        var design = Scratch.Write(
            "registry.json",
            """
            { "end_of_trial": 20, "round_to": 2, "risks": [{ "rate": 0.02 }, { "rate": 0.04 }],
              "classes": [{ "weight": 1, "beta": [[0.7], [0.4]] }] }
            """
        );
        var data = await SimulateAsync(20_000, design: design);
        const string Options = "--frequency frequency --classes 1-2 --knots 4,8 --restarts 3 --shapes none";

        Assert.StartsWith(
            "There is no sign of hidden classes.",
            (await SucceedAsync(Fit(data, "default", Options))).Output
        );
        Assert.Contains(
            "see the warning coarse-times",
            (await SucceedAsync(Fit(data, "even", $"{Options} --baseline even"))).Output
        );
    }
}
