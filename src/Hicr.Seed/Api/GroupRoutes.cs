using Hicr.Messages.Pool;
using Hicr.Seed.Storage;
using Microsoft.AspNetCore.Builder;
using Microsoft.AspNetCore.Http;
using Microsoft.AspNetCore.Routing;

namespace Hicr.Seed.Api;

/// <summary>The routes of groups. Only the admin changes them, and the coordinator follows within a second.</summary>
internal sealed class GroupRoutes(GroupStore groups, CoordinatorLink link)
{
    public void Map(RouteGroupBuilder routes)
    {
        routes
            .MapGet("", ListAsync)
            .For(Access.Groups | Access.Monitor)
            .WithSummary("One's own group with its limits and use; for the admin, all.");
        routes
            .MapPost("", async (Group group) => View(await groups.AddAsync(group)))
            .WithSummary("Adds a group, and gives its first token.");
        routes
            .MapPatch("/{name}", (string name, GroupChange change) => groups.ChangeAsync(name, change.Apply))
            .WithSummary("Changes a weight or limits.");
        routes
            .MapDelete("/{name}", (string name) => groups.RemoveAsync(name))
            .WithSummary("Removes a group that has no jobs.");
        routes
            .MapPost("/{name}/tokens", async (string name) => View(await groups.IssueAsync(name)))
            .WithSummary("Gives another token.");
        routes
            .MapDelete("/{name}/tokens/{id}", (string name, string id) => groups.RevokeAsync(name, id))
            .WithSummary("Revokes a token at once.");
    }

    private static TokenView View(string token) => new(Tokens.IdOf(token), token);

    private async Task<IEnumerable<GroupView>> ListAsync(Caller caller)
    {
        var stored = await groups.ListAsync();
        var tokenIds = await groups.TokenIdsAsync();
        var pool = await link.StatusAsync();

        List<GroupView> views = [];
        foreach (var group in stored.Where(group => caller.Sees(group.Name)))
        {
            var live = pool?.Groups.FirstOrDefault(status => status.Name == group.Name) ?? new GroupStatus();
            string[] shownIds = caller.Kind == Access.Admin ? [.. tokenIds[group.Name]] : [];
            views.Add(
                new GroupView(group, shownIds, live.Waiting, live.Leased, live.Items, live.Retries, live.Seconds)
            );
        }

        return views;
    }
}
