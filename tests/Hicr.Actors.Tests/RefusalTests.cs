using Hicr.Cli.Local;
using Hicr.Engine;
using Hicr.Engine.Inference.Search;
using Hicr.Engine.Models.Likelihood;
using Hicr.Testing;

namespace Hicr.Actors.Tests;

/// <summary>A folder that an analysis cannot go on from is refused, and left as it was.</summary>
public sealed class RefusalTests : AnalysisTest
{
    [Fact]
    public async Task Other_data_or_item_settings_are_refused_by_name()
    {
        await RunAsync();
        await AssertRefusedAsync("differs in the data", () => RunAsync(cohort: Simulated.TableOneB(150, 2)));
        await AssertRefusedAsync("--seed 1 against 2", () => RunAsync(Small with { Seed = 2 }));
        await AssertRefusedAsync("--optimizer gradient against nelder-mead", () =>
            RunAsync(Small with { Optimizer = Optimizer.NelderMead })
        );
        await AssertRefusedAsync("--prior gaussian against none", () => RunAsync(Small with { Prior = Prior.None }));
    }

    [Fact]
    public async Task Overwriting_keeps_nothing()
    {
        await RunAsync();
        var other = Small with { Seed = 2 };
        var outcome = await RunAsync(other, overwrite: true);

        Assert.Equal(Bits.OfEach(Serial(other)), Bits.OfEach(outcome.Results));
        await AssertRefusedAsync("--seed 2 against 1", () => RunAsync());
    }

    [Fact]
    public async Task The_folder_is_locked_until_disposal_even_against_overwriting()
    {
        await using (var first = LocalAnalysis.Start(Folder, 1))
        {
            await RunOnAsync(first);
            var plain = await Assert.ThrowsAsync<InputException>(() => RunAsync());
            var overwriting = await Assert.ThrowsAsync<InputException>(() => RunAsync(overwrite: true));
            Assert.Contains("Another hicr", plain.Message);
            Assert.Contains("Another hicr", overwriting.Message);
        }

        Assert.Equal(0, (await RunAsync()).Evaluations);
    }

    [Theory]
    [InlineData("result.json", "{}", "no journal")]
    [InlineData("journal.db", "Dear diary", "not written by hicr")]
    [InlineData("journal.db", "", "damaged")]
    public async Task A_file_from_elsewhere_is_refused_unless_overwriting(string name, string text, string reason)
    {
        Directory.CreateDirectory(Folder);
        await File.WriteAllTextAsync(Path.Combine(Folder, name), text, Token);

        await AssertRefusedAsync(reason, () => RunAsync());
        Assert.NotEmpty((await RunAsync(overwrite: true)).Results);
    }

    [Theory]
    [InlineData("PRAGMA application_id = 0", "not written by hicr")]
    [InlineData("PRAGMA user_version = 1000", "newer hicr")]
    [InlineData("UPDATE journal SET message = x'087f' WHERE sequence_number = 2", "newer hicr")]
    [InlineData("UPDATE journal SET message = substr(message, 1, 50) WHERE sequence_number = 2", "damaged")]
    [InlineData("UPDATE journal SET identifier = 999 WHERE sequence_number = 2", "damaged")]
    [InlineData("DELETE FROM journal WHERE sequence_number = 1", "damaged")]
    [InlineData("DROP TABLE journal", "damaged")]
    public async Task An_unreadable_journal_is_refused(string damage, string reason)
    {
        await RunAsync();
        Sql(damage);
        await AssertRefusedAsync(reason, () => RunAsync());
    }

    [Fact]
    public async Task A_truncated_journal_is_refused()
    {
        await RunAsync();
        using (var file = File.OpenWrite(Journal))
            file.SetLength(5000);
        await AssertRefusedAsync("damaged", () => RunAsync());
    }

    private async Task AssertRefusedAsync(string reason, Func<Task> run)
    {
        var before = Contents();
        Computed.Clear();

        var error = await Assert.ThrowsAsync<InputException>(run);

        Assert.Contains(reason, error.Message);
        Assert.Matches("--overwrite.*--out", error.Message);
        Assert.Equal(before, Contents());
        Assert.Empty(Computed);
    }
}
