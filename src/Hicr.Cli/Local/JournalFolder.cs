using Hicr.Engine;
using Hicr.Messages;
using Hicr.Seed.Journal;
using Microsoft.Data.Sqlite;

namespace Hicr.Cli.Local;

/// <summary>
/// An analysis's hold on its folder: the lock, the journal, and what to tell the user when either fails.
/// </summary>
internal sealed class JournalFolder(string folder) : IDisposable
{
    private const string Remedy = "Use --overwrite to start afresh, or choose another folder with --out.";

    private FileStream? held;

    public SqliteJournal Journal { get; } = new(Path.Combine(folder, "journal.db"));

    /// <summary>Locks the folder and readies its journal. True if the journal is new.</summary>
    public bool Open(bool overwrite)
    {
        if (File.Exists(folder))
            throw new InputException($"'{folder}' is a file. Choose a folder with --out.");
        try
        {
            Directory.CreateDirectory(folder);
            Lock();
            if (!overwrite && File.Exists(Journal.Path))
            {
                Journal.Verify();
                return false;
            }

            if (!overwrite && File.Exists(Path.Combine(folder, "result.json")))
                throw new InputException(
                    $"The folder '{folder}' holds a result.json but no journal to go on from. {Remedy}"
                );
            Journal.Create();
            return true;
        }
        catch (Exception error)
            when (error is IOException or UnauthorizedAccessException or InvalidDataException or SqliteException)
        {
            var (kind, reason) = JournalFailure.Describe(error);
            throw Explain(kind, reason);
        }
    }

    /// <summary>Keeps any other hicr out of the folder until disposal.</summary>
    public void Lock() => held = OpenLockFile();

    /// <summary>A job's failure as the exception that gives the user the right message and exit status.</summary>
    public Exception Explain(FailureKind kind, string reason) =>
        kind switch
        {
            FailureKind.Input => new InputException(reason),
            FailureKind.Conflict => new InputException(
                $"The folder '{folder}' holds an analysis that differs in {reason}. {Remedy}"
            ),
            FailureKind.JournalUnreadable => new InputException(
                $"Cannot read journal.db in '{folder}'. {reason} {Remedy}"
            ),
            FailureKind.JournalUnavailable => new IOException(
                $"Cannot write to the folder '{folder}'. {reason.TrimEnd('.')}. "
                    + "Once that is put right, the same command goes on from here."
            ),
            _ => new AnalysisFailedException(reason),
        };

    public void Dispose()
    {
        if (held is null)
            return;
        Journal.Close();
        held.Dispose();
        held = null;
    }

    /// <summary>How this system says that another process has locked a file.</summary>
    private static int LockedErrorCode()
    {
        const int WindowsSharingViolation = unchecked((int)0x80070020);
        const int LinuxWouldBlock = 11;
        const int MacWouldBlock = 35;
        if (OperatingSystem.IsWindows())
            return WindowsSharingViolation;
        return OperatingSystem.IsLinux() ? LinuxWouldBlock : MacWouldBlock;
    }

    /// <summary>The lock is the operating system's, so a file left behind by a killed process stops nobody.</summary>
    private FileStream OpenLockFile()
    {
        try
        {
            return new FileStream(
                Path.Combine(folder, "journal.lock"),
                FileMode.OpenOrCreate,
                FileAccess.ReadWrite,
                FileShare.None,
                bufferSize: 0,
                FileOptions.DeleteOnClose
            );
        }
        catch (IOException error) when (error.HResult == LockedErrorCode())
        {
            throw new InputException(
                $"Another hicr is working in the folder '{folder}'. "
                    + "Wait for it to finish, or choose another folder with --out.",
                error
            );
        }
    }
}
