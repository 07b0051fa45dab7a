using System.Text;
using System.Text.Json;
using Hicr.Cli;
using Hicr.Cli.Display;
using Hicr.Seed.Api;
using Hicr.Testing;

namespace Hicr.Pool.Tests.Rigs;

/// <summary>Somebody who runs commands, in this process and with variables of their own.</summary>
internal sealed record User(string? Server = null, string? Token = null, string? Authority = null)
{
    public async Task<Ending> RunAsync(
        string[] arguments,
        Stream? output = null,
        CancellationToken cancellation = default
    )
    {
        using var printed = new MemoryStream();
        using var error = new StringWriter();
        var terminal = new Terminal(output ?? printed, TextWriter.Synchronized(error), isInteractive: false)
        {
            Variable = name =>
                name switch
                {
                    "HICR_SERVER" => Server,
                    "HICR_TOKEN" => Token,
                    "HICR_CA" => Authority,
                    _ => null,
                },
        };
        var status = await App.RunAsync(arguments, terminal, cancellation)
            .WaitAsync(2 * Tools.Patience, CancellationToken.None);
        return new Ending(status, Encoding.UTF8.GetString(printed.ToArray()), error.ToString());
    }

    /// <summary>Runs a command that must succeed, and gives its output.</summary>
    public async Task<string> DoAsync(params string[] arguments)
    {
        var ending = await RunAsync(arguments);
        Assert.True(ending.Status == 0, ending.Error);
        return ending.Output.TrimEnd();
    }

    public async Task<T> ReadAsync<T>(params string[] arguments) =>
        JsonSerializer.Deserialize<T>(await DoAsync([.. arguments, "--json"]), ApiJson.Options)!;

    /// <summary>The user's own group, which is the only one that they can see.</summary>
    public async Task<GroupView> GroupAsync() => Assert.Single(await ReadAsync<GroupView[]>("groups", "list"));

    public Task<JobView> JobAsync(string id) => ReadAsync<JobView>("jobs", "show", id);

    public Task<JobView[]> JobsAsync() => ReadAsync<JobView[]>("jobs", "list");

    public async Task AssertRefusedAsync(string reason, params string[] arguments)
    {
        var ending = await RunAsync(arguments);
        Assert.Contains(reason, ending.Error);
        Assert.Equal(App.BadInput, ending.Status);
    }
}
