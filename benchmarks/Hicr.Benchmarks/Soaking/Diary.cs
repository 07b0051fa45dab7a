using System.Collections.Concurrent;
using System.Diagnostics;
using Hicr.Pool.Tests.Rigs;

namespace Hicr.Benchmarks.Soaking;

/// <summary>What a soak has done, and its first failure, which stops all its parts.</summary>
internal sealed class Diary : IDisposable
{
    private readonly Stopwatch clock = Stopwatch.StartNew();
    private readonly ConcurrentQueue<string> lines = [];
    private readonly CancellationTokenSource failed = new();
    private string? failure;

    public TimeSpan Elapsed => clock.Elapsed;

    public IEnumerable<string> Lines => lines;

    public string? Failure => failure;

    public CancellationToken Failed => failed.Token;

    /// <summary>The time is in UTC, like that of the members' logs.</summary>
    public void Note(string text)
    {
        var line = $"{DateTime.UtcNow:HH:mm:ss.f} {text}";
        lines.Enqueue(line);
        Console.Error.WriteLine(line);
    }

    /// <summary>Later failures are only the first one's echoes, and are dropped.</summary>
    public void Fail(string reason)
    {
        if (Interlocked.CompareExchange(ref failure, reason, null) is not null)
            return;
        Note($"failed: {reason}");
        _ = failed.CancelAsync();
    }

    /// <summary>Runs a part of the soak, which fails if that part throws.</summary>
    public async Task GuardAsync(Func<Task> part)
    {
        try
        {
            await part();
        }
        catch (Exception error)
        {
            Fail(error is SoakFailedException or TimeoutException ? error.Message : error.ToString());
        }
    }

    public Task UntilAsync(string what, Func<Task<bool>> holds) => Tools.UntilAsync(what, () =>
        {
            Failed.ThrowIfCancellationRequested();
            return holds();
        });

    public void Dispose() => failed.Dispose();
}

/// <summary>The pool has broken one of its promises.</summary>
internal sealed class SoakFailedException(string message) : Exception(message);
