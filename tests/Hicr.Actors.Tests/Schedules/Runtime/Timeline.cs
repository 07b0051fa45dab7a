using Akka.Dispatch;

namespace Hicr.Actors.Tests.Schedules.Runtime;

/// <summary>
/// A virtual clock, in seconds, with all that is due to happen. It runs one thing at a time on one thread, and every
/// choice comes from its seed.
/// </summary>
internal sealed class Timeline(int seed) : TimeProvider
{
    /// <summary>Half a minute before a month's turn, so that every schedule has one.</summary>
    private static readonly DateTimeOffset Start = new(2030, 1, 31, 23, 59, 30, TimeSpan.Zero);

    /// <summary>An event that is due so soon may come before mail that is already waiting.</summary>
    private const double OvertakingSeconds = 0.02;

    private readonly int thread = Environment.CurrentManagedThreadId;
    private readonly Random random = new(seed);
    private readonly PriorityQueue<Action, (double Time, long Order)> events = new();

    /// <summary>The actors that have mail. Each run handles one message.</summary>
    private readonly List<IRunnable> mailboxes = [];
    private readonly List<IRunnable> stalled = [];
    private long eventsAdded;

    public double Now { get; private set; }

    /// <summary>How many messages and events there have been.</summary>
    public long Steps { get; private set; }

    /// <summary>Is asked before an actor reads a message, and says for how many seconds it is held up first.</summary>
    public Func<double>? Stall { get; set; }

    public override DateTimeOffset GetUtcNow() => Start.AddSeconds(Now);

    public bool Chance(double probability) => random.NextDouble() < probability;

    public double Between(double least, double most) => least + ((most - least) * random.NextDouble());

    public T Pick<T>(params IReadOnlyList<T> choices) => choices[random.Next(choices.Count)];

    public void After(double seconds, Action action) => At(Now + seconds, action);

    public void At(double time, Action action)
    {
        RequireOwnThread();
        events.Enqueue(action, (time, eventsAdded++));
    }

    public void Add(IRunnable mailbox)
    {
        RequireOwnThread();
        mailboxes.Add(mailbox);
    }

    public void Run(double seconds) => RunUntil(() => false, seconds);

    /// <returns>False if that has not come about within so many seconds.</returns>
    public bool RunUntil(Func<bool> holds, double seconds)
    {
        var isOver = false;
        After(seconds, () => isOver = true);
        while (!isOver && !holds())
            Step();
        return holds();
    }

    /// <summary>Has all mail read in order, with no time passing and nothing left to chance.</summary>
    public void ReadAllMail()
    {
        mailboxes.AddRange(stalled);
        stalled.Clear();
        while (mailboxes.Count > 0)
            TakeMailbox(0).Run();
    }

    private void Step()
    {
        Steps++;
        events.TryPeek(out _, out var next);
        var isOvertaken = next.Time - Now < OvertakingSeconds && Chance(0.2);
        if (mailboxes.Count > 0 && !isOvertaken)
        {
            RunOrStall(TakeMailbox(random.Next(mailboxes.Count)));
            return;
        }

        Now = next.Time;
        events.Dequeue()();
    }

    private void RunOrStall(IRunnable mailbox)
    {
        var seconds = Stall?.Invoke() ?? 0;
        if (seconds == 0)
        {
            mailbox.Run();
            return;
        }

        stalled.Add(mailbox);
        After(seconds, () =>
        {
            if (stalled.Remove(mailbox))
                mailboxes.Add(mailbox);
        });
    }

    private IRunnable TakeMailbox(int index)
    {
        var mailbox = mailboxes[index];
        mailboxes.RemoveAt(index);
        return mailbox;
    }

    private void RequireOwnThread()
    {
        if (Environment.CurrentManagedThreadId != thread)
            throw new InvalidOperationException("Work on another thread would make the schedule unrepeatable.");
    }
}
