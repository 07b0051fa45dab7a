namespace Hicr.Pool.Tests.Rigs;

/// <summary>Runs the commands of docs/operations.md as they are printed, in a folder.</summary>
internal sealed class Manual(string folder)
{
    private static readonly string[] Lines = File.ReadAllLines(
        Path.Combine(AppContext.BaseDirectory, "docs", "operations.md")
    );

    /// <param name="heading">That of the section whose first block of commands is run.</param>
    /// <param name="variables">Each as NAME=VALUE.</param>
    /// <param name="typed">What the admin types when asked.</param>
    public Task RunAsync(string heading, string[]? variables = null, string typed = "")
    {
        var section = Lines.SkipWhile(line => line != $"### {heading}");
        var commands = section.SkipWhile(line => line != "```sh").Skip(1).TakeWhile(line => line != "```").ToList();
        Assert.NotEmpty(commands);

        // setsid takes the terminal away, so that a prompt reads what is typed here.
        const string Script = """cd "$1" && printf %s "$2" | setsid --wait sh -ec "$3" """;
        string[] shell = ["sh", "-c", Script, "sh", folder, typed, string.Join('\n', commands)];
        return Tools.RunAsync("env", [.. variables ?? [], .. shell]);
    }
}
