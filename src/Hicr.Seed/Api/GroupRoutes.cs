using System.Net;
using Hicr.Messages.Pool;
using Hicr.Seed.Storage;
using Microsoft.AspNetCore.Builder;
using Microsoft.AspNetCore.Http;
using Microsoft.AspNetCore.Mvc;
using Microsoft.AspNetCore.Routing;

namespace Hicr.Seed.Api;

/// <summary>The routes of groups. Only the admin changes them, and the coordinator follows within a second.</summary>
internal sealed class GroupRoutes(GroupStore groups, CoordinatorLink link)
{
    /// <summary>The query parameter that names a new token.</summary>
    public const string TokenName = "token_name";

    public void Map(RouteGroupBuilder routes)
    {
        routes
            .MapGet("", ListAsync)
            .For(Access.Groups | Access.Monitor)
            .WithSummary("One's own group with its limits and use; for the admin, all.");
        routes
            .MapPost("", AddAsync)
            .Refuses(HttpStatusCode.Conflict, "There is a group of that name already.")
            .WithSummary("Adds a group, and gives its first token.");

        var group = routes.MapGroup("").Refuses(HttpStatusCode.NotFound, "There is no such group.");
        group
            .MapPatch("/{name}", (string name, GroupChange change) => groups.ChangeAsync(name, change.Apply))
            .WithSummary("Changes a weight or limits.");
        group
            .MapDelete("/{name}", (string name) => groups.RemoveAsync(name))
            .Refuses(HttpStatusCode.Conflict, "The group still has jobs, or is the admin's.")
            .WithSummary("Removes a group that has no jobs.");
        group
            .MapPost("/{name}/tokens", IssueAsync)
            .Refuses(HttpStatusCode.BadRequest, "The token's name is too long, or is not on one line.")
            .WithSummary("Gives another token.");
        group
            .MapDelete("/{name}/tokens/{id}", (string name, string id) => groups.RevokeAsync(name, id))
            .Refuses(HttpStatusCode.NotFound, "The group has no such token.")
            .WithSummary("Revokes a token at once.");
    }

    /// <summary>The audit log names a request's target by its route values, so the new token's id joins them.</summary>
    private static TokenView Issued(string token, HttpRequest request)
    {
        var id = Tokens.IdOf(token);
        request.RouteValues["id"] = id;
        return new TokenView(id, token);
    }

    private async Task<TokenView> AddAsync(
        Group group,
        HttpRequest request,
        [FromQuery(Name = TokenName)] string tokenName = ""
    )
    {
        var token = await groups.AddAsync(group, tokenName.Trim());
        request.RouteValues["name"] = group.Name;
        return Issued(token, request);
    }

    private async Task<TokenView> IssueAsync(
        string name,
        HttpRequest request,
        [FromQuery(Name = TokenName)] string tokenName = ""
    )
    {
        var token = await groups.IssueAsync(name, tokenName.Trim());
        return Issued(token, request);
    }

    private async Task<IEnumerable<GroupView>> ListAsync(Caller caller)
    {
        var stored = await groups.ListAsync();
        var tokens = caller.Kind == Access.Admin ? await groups.ListTokensAsync() : [];
        var pool = await link.StatusAsync();

        List<GroupView> views = [];
        foreach (var group in stored.Where(group => caller.Sees(group.Name)))
        {
            var live = pool?.Groups.FirstOrDefault(status => status.Name == group.Name) ?? new GroupStatus();
            var own = tokens.FindAll(token => token.Group == group.Name);
            var ids = own.ConvertAll(token => token.Id);
            var names = own.ToDictionary(token => token.Id, token => token.Name);
            views.Add(
                new GroupView(group, ids, live.Waiting, live.Leased, live.Items, live.Retries, live.Seconds, names)
            );
        }

        return views;
    }
}
