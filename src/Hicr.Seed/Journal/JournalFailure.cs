using System.Runtime.Serialization;
using Hicr.Messages;
using Microsoft.Data.Sqlite;
using static SQLitePCL.raw;

namespace Hicr.Seed.Journal;

/// <summary>Tells a damaged journal, which must be given up, from one that will work once its disk does.</summary>
internal static class JournalFailure
{
    public static (FailureKind Kind, string Reason) Describe(Exception error)
    {
        switch (error)
        {
            case InvalidDataException:
                return (FailureKind.JournalUnreadable, error.Message);
            case SqliteException { SqliteErrorCode: SQLITE_CORRUPT or SQLITE_NOTADB or SQLITE_ERROR }:
                return (FailureKind.JournalUnreadable, $"It is damaged: {error.Message}");
            case SqliteException { SqliteErrorCode: SQLITE_FULL }:
                return (FailureKind.JournalUnavailable, "The disk is full.");
            case SqliteException { SqliteErrorCode: SQLITE_IOERR or SQLITE_CANTOPEN or SQLITE_READONLY }:
                return (FailureKind.JournalUnavailable, $"The disk may be full or read-only. {error.Message}");
            case IOException or UnauthorizedAccessException:
                return (FailureKind.JournalUnavailable, error.Message);
            case { InnerException: { } cause }:
                return Describe(cause);
            case SerializationException or InvalidCastException:
                return (FailureKind.JournalUnreadable, "It is damaged: a record cannot be decoded.");
            default:
                return (FailureKind.JournalUnavailable, error.Message);
        }
    }
}
