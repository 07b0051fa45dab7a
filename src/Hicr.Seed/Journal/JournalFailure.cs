using System.Runtime.Serialization;
using Hicr.Messages;
using Microsoft.Data.Sqlite;
using static SQLitePCL.raw;

namespace Hicr.Seed.Journal;

/// <summary>Tells a journal that is damaged, and must be given up, from one that will work again once its disk does.</summary>
internal static class JournalFailure
{
    public static (FailureKind Kind, string Reason) Describe(Exception error) =>
        error switch
        {
            InvalidDataException => (FailureKind.JournalUnreadable, error.Message),
            SqliteException { SqliteErrorCode: SQLITE_CORRUPT or SQLITE_NOTADB or SQLITE_ERROR } => (
                FailureKind.JournalUnreadable,
                $"It is damaged: {error.Message}"
            ),
            SqliteException { SqliteErrorCode: SQLITE_FULL } => (FailureKind.JournalUnavailable, "The disk is full."),
            SqliteException { SqliteErrorCode: SQLITE_IOERR or SQLITE_CANTOPEN or SQLITE_READONLY } => (
                FailureKind.JournalUnavailable,
                $"The disk may be full or read-only. {error.Message}"
            ),
            IOException or UnauthorizedAccessException => (FailureKind.JournalUnavailable, error.Message),
            { InnerException: { } inner } => Describe(inner),
            SerializationException or InvalidCastException => (
                FailureKind.JournalUnreadable,
                "It is damaged: a record cannot be decoded."
            ),
            _ => (FailureKind.JournalUnavailable, error.Message),
        };
}
