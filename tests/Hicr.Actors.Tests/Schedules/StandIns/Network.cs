using Hicr.Actors.Tests.Schedules.Runtime;

namespace Hicr.Actors.Tests.Schedules.StandIns;

/// <summary>Carries messages between nodes and coordinators, and loses, delays and doubles some.</summary>
internal sealed class Network(Timeline time, FaultCounts faults)
{
    private const double LongestDelay = 15;

    /// <summary>When the last message on each route arrives.</summary>
    private readonly Dictionary<(object From, object To), double> arrivals = [];

    /// <summary>The share of messages that go wrong.</summary>
    public double FaultRate { get; set; }

    /// <summary>Whether later messages overtake a late one. Akka promises that they do not.</summary>
    public bool Reorders { get; set; }

    /// <summary>The last time at which a message was lost, or a late one arrives.</summary>
    public double TroubledUntil { get; private set; } = double.NegativeInfinity;

    public void NoteTrouble(double until) => TroubledUntil = Math.Max(TroubledUntil, until);

    public void Send(object from, object to, Action deliver)
    {
        var arrival = Math.Max(time.Now + time.Between(0.001, 0.01), arrivals.GetValueOrDefault((from, to)));
        Fault? fault = time.Chance(FaultRate) ? DrawFault() : null;
        var delay = fault is null ? 0 : time.Between(0, time.Pick(0.5, 2, LongestDelay));
        var lateArrival = Math.Max(arrival, time.Now + delay);
        switch (fault)
        {
            case Fault.MessageLost:
                break;
            case Fault.MessageLate:
                arrival = lateArrival;
                time.At(arrival, deliver);
                break;
            case Fault.MessageOvertaken:
                time.At(lateArrival, deliver);
                break;
            case Fault.MessageDoubled:
                time.At(arrival, deliver);
                time.At(Reorders ? lateArrival : arrival, deliver);
                break;
            default:
                time.At(arrival, deliver);
                break;
        }

        arrivals[(from, to)] = arrival;
        if (fault is not null)
            NoteTrouble(lateArrival);
    }

    private Fault DrawFault()
    {
        var late = Reorders ? Fault.MessageOvertaken : Fault.MessageLate;
        var fault = time.Pick(Fault.MessageLost, Fault.MessageLost, late, Fault.MessageDoubled);
        faults.Add(fault);
        return fault;
    }
}
