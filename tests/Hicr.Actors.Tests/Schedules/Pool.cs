using Akka.Actor;
using Akka.Event;
using Hicr.Actors.Tests.Schedules.Runtime;
using Hicr.Actors.Tests.Schedules.StandIns;
using Hicr.Messages.Pool;
using Hicr.Seed.Aggregation;
using Hicr.Seed.Storage;
using Microsoft.Extensions.Logging.Abstractions;

namespace Hicr.Actors.Tests.Schedules;

/// <summary>
/// Real keepers, with their coordinators and aggregators, among stand-ins for the nodes, the network and the database.
/// </summary>
internal sealed class Pool : IDisposable
{
    /// <summary>Snapshots are frequent, so that recovery often starts from one.</summary>
    private static readonly JournalRules Rules = new(SnapshotEvery: 3, MostBytes: long.MaxValue);

    private readonly Dictionary<IActorRef, Connection> connections = [];
    private int processes;

    public Pool(VirtualSystem system, int seed, FaultCounts faults)
    {
        system.Reset(seed);
        System = system;
        Faults = faults;
        Network = new Network(Time, faults);
        Database = new Database(Time, faults);
        Referee = new Referee(this);
        system.ServeJournal(new Journal(Database, Time, faults).Serve);
        system.Watch(Referee.OnDelivery);
        system.OnError = OnError;
        StartKeeper();
    }

    public VirtualSystem System { get; }

    public Timeline Time => System.Timeline;

    public FaultCounts Faults { get; }

    public Network Network { get; }

    public Database Database { get; }

    public Referee Referee { get; }

    /// <summary>The newest, which may have stopped.</summary>
    public IActorRef Keeper { get; private set; } = ActorRefs.Nobody;

    /// <summary>Those that are running.</summary>
    public List<StandInNode> Nodes { get; } = [];

    /// <summary>Each node's proxy finds the new keeper within so many seconds.</summary>
    public void StartKeeper(double findingSeconds = 0)
    {
        var connection = new Connection(Database, Referee);
        Keeper = System.Start(Seed.Keeping.Keeper.Props(connection, NullLogger.Instance, Rules, Time));
        connections.Add(Keeper, connection);
        Referee.OnKeeperStarted(Keeper);
        Network.NoteTrouble(Time.Now + findingSeconds);
        foreach (var node in Nodes)
            Time.After(Time.Between(0, findingSeconds), () => node.Keeper = Keeper);
    }

    public void StopKeeper(IActorRef keeper, bool isOrderly)
    {
        if (!connections.Remove(keeper, out var connection))
            return;
        Time.ReadAllMail();
        connection.Close(isOrderly);
        System.Stop(keeper);
    }

    public void AddNode(int threads) => Nodes.Add(new StandInNode(this, $"process {++processes}", threads));

    /// <summary>Ends a node's process, and starts another in a while.</summary>
    public void Replace(StandInNode node, bool saysFarewell)
    {
        Remove(node, saysFarewell);
        Referee.OnProcessEnded(node.Process);
        Time.After(Time.Between(1, 15), () => AddNode(node.Threads));
    }

    /// <summary>Downs a node, whose process joins afresh after so many seconds.</summary>
    public void Rejoin(StandInNode node, bool saysFarewell, double seconds)
    {
        Remove(node, saysFarewell);
        Time.After(seconds, () => Nodes.Add(new StandInNode(this, node.Process, node.Threads)));
    }

    public Job Submit(Job job)
    {
        Database.Jobs.Add(job.Name, job);
        Announce();
        return job;
    }

    public void Cancel(Job job)
    {
        Faults.Add(Fault.JobCancelled);
        job.State = JobState.Cancelled;
        Announce();
    }

    public void Resubmit(Job job)
    {
        Faults.Add(Fault.JobResubmitted);
        job.State = JobState.Running;
        job.Submissions++;
        Announce();
    }

    public void Delete(Job job)
    {
        Faults.Add(Fault.JobDeleted);
        job.Close(Job.Deleted);
        Announce();
    }

    public PoolStatus Status()
    {
        PoolStatus? status = null;
        Keeper.Tell(new StatusWanted(), System.Listen((answer, _) => status = (PoolStatus)answer));
        Time.ReadAllMail();
        return status!;
    }

    public void Dispose()
    {
        foreach (var connection in connections.Values)
            connection.Close(isOrderly: false);
    }

    private void OnError(Error error)
    {
        Referee.Object(Rule.NoActorThrows, error.ToString());

        // A keeper may now restart, and must not wait in real time for its last write.
        Dispose();
    }

    private void Announce()
    {
        var keeper = Keeper;
        Network.Send(this, keeper, () => keeper.Tell(new JobsChanged()));
    }

    private void Remove(StandInNode node, bool saysFarewell)
    {
        node.Stop(saysFarewell);
        Nodes.Remove(node);

        // The cluster takes a while to tell those who watch the node.
        Time.After(Time.Between(0, 12), node.Self.Close);
    }
}
