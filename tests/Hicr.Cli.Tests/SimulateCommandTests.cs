namespace Hicr.Cli.Tests;

/// <summary>hicr simulate, on the paper's designs and on a user's own.</summary>
public sealed class SimulateCommandTests : CommandTest
{
    [Fact]
    public async Task A_seed_fixes_the_cohort()
    {
        var command = "simulate --design three-classes --separation 2 --rows 5 --with-class".Split(' ');
        var cohort = (await SucceedAsync(command)).Output;
        Assert.Matches("^time,event,z1,z2,z3,class\n(.*,[123]\n){5}$", cohort);
        Assert.Equal(cohort, (await SucceedAsync(command)).Output);
        Assert.NotEqual(cohort, (await SucceedAsync([.. command, "--seed", "2"])).Output);
    }

    [Fact]
    public async Task A_users_own_design_is_read_from_a_file()
    {
        var design = Scratch.Write(
            "design.json",
            """
            { "rows": 3, "end_of_trial": 2, "risks": [{ "rate": 1e-9, "shape": 2 }],
              "classes": [{ "weight": 1, "beta": [[0.5]] }] }
            """
        );
        var ending = await SucceedAsync("simulate", "--design", design);
        Assert.Matches("^time,event,z1\n(2,0,.*\n){3}$", ending.Output);
    }

    [Fact]
    public async Task A_misspelt_key_is_refused()
    {
        var design = Scratch.Write("design.json", """{ "risks": [{ "rate": 1, "shap": 2 }] }""");
        await AssertRefusedAsync("shap", "simulate", "--design", design);
    }
}
