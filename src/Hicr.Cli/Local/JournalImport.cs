using System.Threading.Channels;
using Akka.Actor;
using Hicr.Engine.Analyses.Planning;
using Hicr.Messages;
using Hicr.Seed.Aggregation;

namespace Hicr.Cli.Local;

/// <summary>A folder's journal, held open for the results that a pool computes.</summary>
internal sealed class JournalImport
{
    private readonly Channel<object> answers = Channel.CreateUnbounded<object>();
    private readonly JournalFolder folder;
    private readonly IActorRef importer;

    private JournalImport(ActorSystem actors, JournalFolder folder)
    {
        this.folder = folder;
        importer = actors.ActorOf(JournalImporter.Props(LocalPool.Job, answer => answers.Writer.TryWrite(answer)));
    }

    /// <summary>Returns once the journal is known to belong to this job.</summary>
    public static async Task<JournalImport> OpenAsync(ActorSystem actors, JournalFolder folder, JobDescription job)
    {
        var import = new JournalImport(actors, folder);
        await import.AskAsync(new StartJob(LocalPool.Job, job));
        return import;
    }

    /// <summary>Adds the results that the journal lacks.</summary>
    public Task StoreAsync(IReadOnlyList<ItemResult> results) => AskAsync(new ImportResults(results));

    private async Task AskAsync(object request)
    {
        importer.Tell(request);
        if (await answers.Reader.ReadAsync() is JobFailed failed)
            throw folder.Explain(failed.Kind, failed.Reason);
    }
}
