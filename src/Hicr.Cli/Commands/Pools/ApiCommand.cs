using System.CommandLine;
using System.Text.Json;
using Hicr.Cli.Client;
using Hicr.Cli.Display;
using Hicr.Cli.Options;
using Hicr.Seed.Api;

namespace Hicr.Cli.Commands.Pools;

/// <summary>A command whose verbs call a pool's API.</summary>
internal abstract class ApiCommand : Command
{
    private readonly ServerOptions server = new();

    protected ApiCommand(string name, string description, Terminal terminal)
        : base(name, description)
    {
        Terminal = terminal;
        OptionKinds.AddAll(this, server.All);
    }

    protected Terminal Terminal { get; }

    protected Option<bool> Json { get; } = new("--json") { Description = "Print JSON in place of tables." };

    protected static string Limit(int value) => value == 0 ? "none" : $"{value}";

    /// <summary>Adds a subcommand, which is run with a connection to the pool.</summary>
    protected void Verb(Command verb, Func<PoolClient, ParseResult, CancellationToken, Task> run)
    {
        verb.SetAction(
            async (parsed, cancellation) =>
            {
                using var pool = server.Connect(parsed, Terminal);
                await run(pool, parsed, cancellation);
            }
        );
        Add(verb);
    }

    /// <summary>Prints the value as JSON if that was asked for, and otherwise the table.</summary>
    protected void Print<T>(ParseResult parsed, T value, Action printTable)
    {
        if (parsed.GetValue(Json))
            Terminal.Print(JsonSerializer.Serialize(value, ApiJson.Options));
        else
            printTable();
    }
}
