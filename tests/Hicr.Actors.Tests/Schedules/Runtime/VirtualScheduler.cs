using Akka.Actor;
using Akka.Configuration;
using Akka.Dispatch;
using Akka.Event;

namespace Hicr.Actors.Tests.Schedules.Runtime;

/// <summary>Puts Akka's timers on a <see cref="Timeline"/>. The other plugins find the schedule's parts here.</summary>
internal sealed class VirtualScheduler(Config config, ILoggingAdapter log) : SchedulerBase(config, log)
{
    public Timeline Timeline { get; set; } = new(seed: 0);

    /// <summary>Sees each message just before its actor does, unless that is a persistent actor.</summary>
    public Action<IActorRef, Envelope>? OnDelivery { get; set; }

    public override TimeSpan MonotonicClock => TimeSpan.FromSeconds(Timeline.Now);

    public override TimeSpan HighResMonotonicClock => MonotonicClock;

    protected override DateTimeOffset TimeNow => Timeline.GetUtcNow();

    protected override void InternalScheduleTellOnce(
        TimeSpan delay,
        ICanTell receiver,
        object message,
        IActorRef sender,
        ICancelable cancelable
    ) => InternalScheduleOnce(delay, () => receiver.Tell(message, sender), cancelable);

    protected override void InternalScheduleTellRepeatedly(
        TimeSpan initialDelay,
        TimeSpan interval,
        ICanTell receiver,
        object message,
        IActorRef sender,
        ICancelable cancelable
    ) => InternalScheduleRepeatedly(initialDelay, interval, () => receiver.Tell(message, sender), cancelable);

    protected override void InternalScheduleOnce(TimeSpan delay, IRunnable action, ICancelable cancelable) =>
        InternalScheduleOnce(delay, action.Run, cancelable);

    protected override void InternalScheduleRepeatedly(
        TimeSpan initialDelay,
        TimeSpan interval,
        IRunnable action,
        ICancelable cancelable
    ) => InternalScheduleRepeatedly(initialDelay, interval, action.Run, cancelable);

    protected override void InternalScheduleOnce(TimeSpan delay, Action action, ICancelable? cancelable) =>
        Timeline.After(delay.TotalSeconds, () =>
        {
            if (cancelable is not { IsCancellationRequested: true })
                action();
        });

    protected override void InternalScheduleRepeatedly(
        TimeSpan initialDelay,
        TimeSpan interval,
        Action action,
        ICancelable cancelable
    )
    {
        InternalScheduleOnce(initialDelay, RunAndRepeat, cancelable);

        void RunAndRepeat()
        {
            action();
            InternalScheduleOnce(interval, RunAndRepeat, cancelable);
        }
    }
}
