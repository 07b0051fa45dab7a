using System.Text.Json;
using System.Text.Json.Serialization;
using Hicr.Engine.Analyses.Planning;
using Hicr.Seed.Storage;

namespace Hicr.Seed.Api;

// What the API sends and takes as JSON. Scripts rely on the names: add to them, and never change one.

/// <summary>A job. The reason says why it waits or has failed. Its submitter is a token's name, or empty.</summary>
internal sealed record JobView(
    string Id,
    string Group,
    string Name,
    string State,
    string Reason,
    DateTimeOffset Submitted,
    DateTimeOffset? Ended,
    int Items,
    long Bytes,
    int Leased,
    PlanProgress? Progress,
    string SubmittedBy = ""
);

/// <summary>A group and its use since the coordinator started. Only the admin sees its tokens.</summary>
internal sealed record GroupView(
    Group Group,
    IReadOnlyList<string> Tokens,
    int Waiting,
    int Leased,
    long Items,
    long Retries,
    double Seconds,
    IReadOnlyDictionary<string, string>? TokenNames = null
);

/// <summary>A fit's Ψ for each model without shape terms.</summary>
/// <param name="IsProvisional">Whether the job is unfinished, so that each Ψ is only the lowest found so far.</param>
/// <param name="Note">What else a reader must know of the values, or empty.</param>
/// <param name="Cells">The grid that was asked for, and any widening of it.</param>
/// <param name="Chosen">The cell that won. Null until the end, and if the winner has shape terms.</param>
internal sealed record GridView(bool IsProvisional, string Note, IReadOnlyList<CellView> Cells, CellView? Chosen);

/// <summary>A place in the grid. Its Ψ is null until there is one, and for some models only an upper bound.</summary>
internal sealed record CellView(string Model, string Baseline, int Classes, int Knots, double? Psi, bool IsBound);

/// <summary>A change to a group's weight or limits. What is null stays as it is.</summary>
internal sealed record GroupChange(
    double? Weight = null,
    int? MaxThreads = null,
    int? MaxJobs = null,
    int? MaxStorageMb = null
)
{
    public Group Apply(Group group) =>
        new(
            group.Name,
            Weight ?? group.Weight,
            MaxThreads ?? group.MaxThreads,
            MaxJobs ?? group.MaxJobs,
            MaxStorageMb ?? group.MaxStorageMb
        );
}

/// <summary>A new token. This is the only time that it is shown.</summary>
internal sealed record TokenView(string Id, string Token);

/// <summary>A seed or a node. Only nodes have a machine and counts. The note names any trouble.</summary>
internal sealed record MemberView(
    string Address,
    string Role,
    string Status,
    bool IsReachable,
    bool IsCoordinator,
    string Machine,
    int Threads,
    int Leased,
    long Items,
    string Note = ""
);

/// <summary>The member that is to leave, or to be given up for dead.</summary>
internal sealed record MemberChoice(string Address);

/// <summary>What a client should know before it uploads. The group is null for the monitor's token.</summary>
internal sealed record Welcome(string Compatibility, string? Group, bool IsAdmin, int MaxUploadMb, string Name = "");

/// <summary>The body of every refusal.</summary>
internal sealed record ApiError(string Error);

/// <summary>What client and server agree on: where the API is, and how its JSON is spelt.</summary>
internal static class ApiJson
{
    public const string Root = "/api/v1";

    public static JsonSerializerOptions Options { get; } = Configure(new JsonSerializerOptions());

    public static JsonSerializerOptions Configure(JsonSerializerOptions options)
    {
        options.PropertyNamingPolicy = JsonNamingPolicy.SnakeCaseLower;
        options.NumberHandling = JsonNumberHandling.Strict;
        options.RespectNullableAnnotations = true;
        options.RespectRequiredConstructorParameters = true;
        return options;
    }
}
