using Microsoft.AspNetCore.Http;

namespace Hicr.Seed.Api;

/// <summary>Who may use a route besides the admin. A route that does not say is the admin's alone.</summary>
[Flags]
internal enum Access
{
    Admin = 0,
    Groups = 1,
    Monitor = 2,
    Anybody = 4,
}

/// <summary>The holder of a token. The monitor has no group, and a group's token may have no name.</summary>
internal sealed record Caller(Access Kind, string? Group, string Name)
{
    /// <summary>Lets a route take the caller, whom the <see cref="Gate"/> has identified, as a parameter.</summary>
    public static ValueTask<Caller?> BindAsync(HttpContext context) =>
        ValueTask.FromResult(context.Features.Get<Caller>());

    public bool Sees(string group) => Kind != Access.Groups || Group == group;

    public override string ToString() =>
        Kind switch
        {
            Access.Groups when Name == "" => $"group {Group}",
            Access.Groups => $"group {Group} ({Name})",
            _ => Name,
        };
}
