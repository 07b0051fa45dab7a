using System.Threading.Channels;
using Akka.Actor;
using Hicr.Cli.Local;
using Hicr.Engine.Analyses.Sweep;
using Hicr.Engine.Frame.Cohorts;
using Hicr.Messages;
using Hicr.Messages.Jobs;
using Hicr.Seed;
using Hicr.Seed.Aggregation;

namespace Hicr.Actors.Tests;

public sealed class AggregatorTests : AnalysisTest
{
    [Fact]
    public async Task Duplicates_and_strangers_are_acknowledged_and_change_nothing()
    {
        var serial = Serial(Small);
        var heard = Channel.CreateUnbounded<object>();
        HashSet<string> acknowledged = [];
        JobFinished? finished = null;

        using (var folder = new JournalFolder(Folder))
        {
            folder.Open(overwrite: false);
            var system = await LocalSystem.StartAsync(folder.Journal);
            var listener = system.ActorOf(Props.Create<Listener>(heard.Writer));
            var aggregator = system.ActorOf(Aggregator.Props(LocalPool.Job, listener));
            aggregator.Tell(new StartJob(LocalPool.Job, new SweepJob(Cohort.Hash, Small, Cohort.Rows)), listener);
            while (finished is null)
            {
                var message = await heard.Reader.ReadAsync(Token);
                Assert.IsNotType<JobFailed>(message);
                finished = message as JobFinished;
                acknowledged.UnionWith((message as ResultsStored)?.Keys ?? []);
                foreach (var result in (message as WorkOffered)?.Items.Reverse().Select(item => serial[item.Key]) ?? [])
                {
                    aggregator.Tell(new ItemDone(LocalPool.Job, result with { Key = "stranger" }));
                    aggregator.Tell(new ItemDone(LocalPool.Job, result));
                    aggregator.Tell(new ItemDone(LocalPool.Job, result with { Finding = new CurvatureRows([-1]) }));
                }
            }

            await system.Terminate();
        }

        Assert.Equal(Bits.OfEach(serial), Bits.OfEach(finished.Results));
        Assert.Equal(serial.Values.Sum(result => result.Evaluations), finished.Evaluations);
        Assert.Equal(serial.Keys.Append("stranger").Order(), acknowledged.Order());
        Assert.Equal(Bits.OfEach(serial), Bits.OfEach((await RunAsync()).Results));
        Assert.Empty(Computed);
    }

    [Fact]
    public async Task Progress_is_told_within_a_stage()
    {
        var serial = Serial(Small);
        var heard = Channel.CreateUnbounded<object>();
        using var folder = new JournalFolder(Folder);
        folder.Open(overwrite: false);
        var system = await LocalSystem.StartAsync(folder.Journal);
        var listener = system.ActorOf(Props.Create<Listener>(heard.Writer));
        var aggregator = system.ActorOf(Aggregator.Props(LocalPool.Job, listener));
        aggregator.Tell(new StartJob(LocalPool.Job, new SweepJob(Cohort.Hash, Small, Cohort.Rows)), listener);

        // One result is stored, and then the job is stopped, so that the messages have an end.
        List<int> itemsDone = [];
        for (object? message = null; message is not JobStopped; message = await heard.Reader.ReadAsync(Token))
        {
            Assert.IsNotType<JobFailed>(message);
            if (message is JobProgressed progressed)
                itemsDone.Add(progressed.Progress.ItemsDone);
            if (message is WorkOffered offer)
                aggregator.Tell(new ItemDone(LocalPool.Job, serial[offer.Items[0].Key]));
            if (message is ResultsStored)
                aggregator.Tell(new StopJob(LocalPool.Job), listener);
        }

        await system.Terminate();
        Assert.Equal([0, 1], itemsDone);
    }

    internal sealed class Listener(ChannelWriter<object> heard) : UntypedActor
    {
        protected override void OnReceive(object message) => heard.TryWrite(message);
    }
}
