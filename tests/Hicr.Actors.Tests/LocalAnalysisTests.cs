using Hicr.Cli.Local;
using Hicr.Engine;
using Hicr.Engine.Analyses.Sweep;
using Hicr.Engine.Inference.ErrorBars;

namespace Hicr.Actors.Tests;

/// <summary>An analysis on one machine, with the real actors and a real journal.</summary>
public sealed class LocalAnalysisTests : AnalysisTest
{
    [Theory]
    [InlineData(1)]
    [InlineData(2)]
    public async Task Results_equal_the_serial_ones_bit_for_bit(int threads)
    {
        await using var local = LocalAnalysis.Start(Folder, threads);
        var outcome = await RunOnAsync(local);

        var serial = Serial(Small);
        Assert.Equal(Bits.OfEach(serial), Bits.OfEach(outcome.Results));
        Assert.Equal(serial.Values.Sum(result => result.Evaluations), outcome.Evaluations);
        Assert.Equal(0, Reports[0].ItemsDone);
        Assert.Equal(serial.Count, outcome.Progress.ItemsDone);
        Assert.Equal(0, outcome.Progress.ItemsReused);
    }

    [Fact]
    public async Task Starting_touches_nothing_on_disk()
    {
        await LocalAnalysis.Start(Folder, 1).DisposeAsync();
        Assert.False(Path.Exists(Folder));
    }

    [Fact]
    public async Task An_interrupted_run_goes_on_without_computing_anything_twice()
    {
        using var interrupt = new CancellationTokenSource();
        await Assert.ThrowsAsync<OperationCanceledException>(() =>
            RunAsync(interrupt: interrupt, beforeItem: InterruptTheThirdItem)
        );

        var outcome = await RunAsync();

        Assert.Equal(2, Reports[0].ItemsReused);
        Assert.Equal(outcome.Results.Keys.Order(), Computed.Order());
        Assert.Equal(Bits.OfEach(Serial(Small)), Bits.OfEach(outcome.Results));
        Assert.Equal(Computed.Skip(2).Sum(key => outcome.Results[key].Evaluations), outcome.Evaluations);

        void InterruptTheThirdItem(CancellationToken itemCancellation)
        {
            if (Computed.Count < 2)
                return;
            interrupt.Cancel();

            // The item stands still until the interruption reaches it, so the run cannot end first.
            itemCancellation.WaitHandle.WaitOne();
            itemCancellation.ThrowIfCancellationRequested();
        }
    }

    [Fact]
    public async Task A_wider_run_reuses_every_item_and_gives_what_a_fresh_one_would()
    {
        var wider = Small with { Knots = [1, 2], Restarts = 4, Criterion = Criterion.Bic, Errors = ErrorMethod.Psi };
        await RunAsync();
        var outcome = await RunAsync(wider);

        Assert.Distinct(Computed);
        Assert.Subset(Bits.OfEach(outcome.Results).ToHashSet(), Bits.OfEach(Serial(wider)).ToHashSet());
    }

    [Fact]
    public async Task A_finished_run_repeats_without_work_in_a_folder_of_any_name()
    {
        Folder += OperatingSystem.IsWindows()
            ? " a;Mode=Memory 'é' 研究 ${x} #%20"
            : " a;Mode=Memory 'é' \"研究\" 🙂 ${x} \\n ?#%20 ";
        Folder = Path.Combine(Folder, "inner");
        var first = await RunAsync();
        var before = Contents();
        var second = await RunAsync();

        Assert.Equal([Journal], Directory.GetFiles(Folder));
        Assert.Equal(before, Contents());
        Assert.Equal(Bits.OfEach(first.Results), Bits.OfEach(second.Results));
        Assert.Equal(0, second.Evaluations);
        Assert.Equal(first.Results.Count, Reports[0].ItemsReused);
        Assert.Distinct(Computed);
    }

    [Fact]
    public async Task A_failing_item_ends_the_run_with_its_reason_and_keeps_the_finished_ones()
    {
        var error = await Assert.ThrowsAsync<AnalysisFailedException>(() =>
            RunAsync(beforeItem: _ =>
            {
                if (Computed.Count == 2)
                    throw new ArithmeticException("no number");
            })
        );
        await RunAsync();

        Assert.Matches("latent-class/even/L.* ArithmeticException: no number", error.Message);
        Assert.Equal(2, Reports[0].ItemsReused);
    }

    [Fact]
    public async Task An_item_that_refuses_the_data_is_bad_input()
    {
        var error = await Assert.ThrowsAsync<InputException>(() =>
            RunAsync(beforeItem: _ => throw new InputException("Too few events."))
        );
        Assert.Equal("Too few events.", error.Message);
    }

    [Fact]
    public async Task A_journal_that_fails_a_write_ends_the_run()
    {
        await RunAsync();
        Sql(
            """
            CREATE TRIGGER jam BEFORE INSERT ON journal WHEN new.manifest = 'e.results'
            BEGIN SELECT RAISE(FAIL, 'jammed'); END
            """
        );

        var error = await Assert.ThrowsAsync<IOException>(() => RunAsync(Small with { Restarts = 4 }));
        Assert.Contains("jammed", error.Message);
    }

    [Fact]
    public async Task A_folder_that_cannot_be_made_is_an_error_of_the_disk()
    {
        await File.WriteAllTextAsync(Folder, "", Token);
        Folder = Path.Combine(Folder, "inner");
        var error = await Assert.ThrowsAsync<IOException>(() => RunAsync());
        Assert.Contains("Cannot write to the folder", error.Message);
    }
}
