using Hicr.Actors.Tests.Schedules.Runtime;
using Hicr.Seed.Coordination;
using Hicr.Seed.Storage;

namespace Hicr.Actors.Tests.Schedules.StandIns;

/// <summary>A pool's tables in memory, behind calls that take time and can fail before or after they commit.</summary>
internal sealed class Database(Timeline time, FaultCounts faults)
{
    public List<ShareRule> Groups { get; } = [];

    public Dictionary<string, Job> Jobs { get; } = [];

    public Dictionary<(string Coordinator, string Group, string Month), Usage> Usage { get; } = [];

    /// <summary>The share of calls that go wrong.</summary>
    public double FaultRate { get; set; }

    /// <summary>Every call fails until then.</summary>
    public double AwayUntil { get; set; }

    /// <summary>How much longer every answer takes to come back.</summary>
    public double AnswerSeconds { get; set; }

    public bool RefusesUsage { get; set; }

    public int UsageWrites { get; set; }

    public Usage UsageOf(string group, string? month = null)
    {
        var rows = Usage.Values.Where(row => row.Group == group && (month is null || row.Month == month)).ToList();
        return new Usage(group, month ?? "", rows.Sum(row => row.Seconds), rows.Sum(row => row.Items));
    }

    /// <summary>Runs a transaction, which fails by throwing an <see cref="IOException"/>, and then answers.</summary>
    public void Call<T>(Func<T> transaction, Action<T> onSuccess, Action<Exception> onFailure, double notBefore = 0)
    {
        Fault? fault = time.Chance(FaultRate) ? DrawFault() : null;
        var isSlow = fault == Fault.CallSlow;
        var start = Math.Max(time.Now, notBefore) + Latency(isSlow);
        var answerSeconds = Latency(isSlow) + AnswerSeconds;
        time.At(start, () => time.After(answerSeconds, Execute()));

        // Gives the answer that is to be sent.
        Action Execute()
        {
            if (time.Now < AwayUntil || fault == Fault.CallFailed)
                return Fail;
            if (fault == Fault.CallFailedAndCommittedLater)
            {
                time.After(time.Between(0, 5), () => Commit());
                return Fail;
            }

            var answer = Commit();
            return fault == Fault.CallFailedButCommitted ? Fail : answer;
        }

        Action Commit()
        {
            try
            {
                var result = transaction();
                return () => onSuccess(result);
            }
            catch (IOException refusal)
            {
                return () => onFailure(refusal);
            }
        }

        void Fail() => onFailure(new IOException("The connection to db.example.org broke."));
    }

    private Fault DrawFault()
    {
        var fault = time.Pick(
            Fault.CallSlow,
            Fault.CallFailed,
            Fault.CallFailedButCommitted,
            Fault.CallFailedAndCommittedLater
        );
        faults.Add(fault);
        return fault;
    }

    private double Latency(bool isSlow) => time.Between(0.001, isSlow ? 6 : 0.02);
}
