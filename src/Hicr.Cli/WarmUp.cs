namespace Hicr.Cli;

/// <summary>
/// A short command spends most of its time loading code. An idle core can load what will be needed next.
/// </summary>
internal static class WarmUp
{
    /// <summary>Runs work that has no effect, and that nobody waits for.</summary>
    public static void Start(Action work)
    {
        // A thread of its own, because the pool's few are about to be needed.
        if (Environment.ProcessorCount > 1)
            new Thread(() => work()) { IsBackground = true }.Start();
    }
}
