using System.Net;
using Hicr.Messages;
using Hicr.Seed.Storage;
using Microsoft.AspNetCore.Builder;
using Microsoft.AspNetCore.Http;
using Microsoft.AspNetCore.Routing;

namespace Hicr.Seed.Api;

/// <summary>Serves the definitions that another client needs, to write an upload or to read a job's parts.</summary>
internal static class ProtoRoutes
{
    private static readonly string[] Files = ["upload.proto", "journal.proto", "wire.proto", "work.proto"];
    private static readonly string FileList = string.Join(", ", Files);

    public static void Map(RouteGroupBuilder api) =>
        api.MapGet("/protos/{file}", Send)
            .For(Access.Groups | Access.Monitor)
            .Produces<string>(contentType: "text/plain")
            .Refuses(HttpStatusCode.NotFound, "There is no such file.")
            .WithTags("jobs")
            .WithSummary($"The Protocol Buffers of uploads and parts: {FileList}.");

    private static IResult Send(string file)
    {
        if (!Files.Contains(file))
            throw new RefusalException(HttpStatusCode.NotFound, $"There is no such file. The pool serves {FileList}.");

        var content = typeof(JournalFormat).Assembly.GetManifestResourceStream(file)!;
        return Results.Stream(content, "text/plain; charset=utf-8");
    }
}
