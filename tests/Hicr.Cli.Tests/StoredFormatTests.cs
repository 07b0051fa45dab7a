using System.Text.Json;
using System.Text.Json.Nodes;
using Hicr.Files.Json;
using Json.Schema;

namespace Hicr.Cli.Tests;

/// <summary>
/// What users have stored must open in every later version. The files under Fixtures are never written again.
/// </summary>
public sealed class StoredFormatTests : CommandTest
{
    private const string Grid = "--classes 1-2 --knots 1 --restarts 400 --baseline quantile";
    private static readonly JsonSchema Schema = JsonSchema.FromText(File.ReadAllText(Beside("result.schema.json")));

    [Theory]
    [InlineData(1)]
    [InlineData(2)]
    public async Task A_result_of_every_format_opens_whole_and_predicts_as_it_did(int format)
    {
        var result = Stored("result.json", format);
        using var written = new MemoryStream();
        ResultJson.Write(written, ResultJson.Read(result));
        Assert.Subset(Leaves(JsonNode.Parse(written.ToArray())), Leaves(JsonNode.Parse(File.ReadAllText(result))));

        string[] predict = ["predict", result, Stored("people.csv", format), "--times", "2,10", "--no-intervals"];
        var now = Numbers((await SucceedAsync(predict)).Output);
        var then = Numbers(await File.ReadAllTextAsync(Stored("predictions.csv", format), Token));
        Assert.Equal(then, now, (x, y) => Math.Abs(x - y) < 1e-6);

        static double[] Numbers(string csv) =>
            [
                .. csv.TrimEnd()
                    .Split('\n')
                    .Skip(1)
                    .SelectMany(line => line.Split(',')[2..8])
                    .Select(cell => JsonElement.Parse(cell).GetDouble()),
            ];
    }

    [Fact]
    public async Task A_half_finished_journal_of_an_earlier_revision_is_computed_again_with_a_notice()
    {
        Directory.CreateDirectory(Scratch["out"]);
        File.Copy(Stored("journal.db"), Scratch["out/journal.db"]);
        var first = await SucceedAsync(Fit(Stored("cohort.csv"), "out", Grid));
        Assert.Contains("holds work from an earlier version", first.Error);
        Assert.Equal(0, JsonElement.Parse(Read("out", "run.json")).GetProperty("items_resumed").GetInt32());
        Assert.Equal(ResultJson.Read(Stored("result.json")).Best.Psi, ResultJson.Read(Scratch["out"]).Best.Psi, 1e-6);

        var second = await SucceedAsync(Fit(Stored("cohort.csv"), "out", Grid));
        Assert.Contains("Resuming: ", second.Error);
        Assert.DoesNotContain("earlier version", second.Error);
    }

    [Fact]
    public async Task A_newer_format_is_refused()
    {
        var ending = await RunAsync(
            "predict",
            Scratch.Write("result.json", """{ "format": 99, "data": 1 }"""),
            Stored("people.csv"),
            "--times",
            "1"
        );
        Assert.Equal(2, ending.Status);
        Assert.Contains("newer hicr", ending.Error);
    }

    [Fact]
    public void The_published_schema_is_current()
    {
        File.WriteAllText(Beside("current.schema.json"), ResultJson.Schema().ToJsonString(JsonFormat.Options()) + "\n");
        Assert.True(
            JsonNode.DeepEquals(ResultJson.Schema(), JsonNode.Parse(File.ReadAllText(Beside("result.schema.json")))),
            $"Copy {Beside("current.schema.json")} to docs/result.schema.json."
        );
    }

    [Fact]
    public async Task Results_follow_the_schema_and_a_damaged_one_does_not()
    {
        var data = await SimulateAsync(100, design: "table1-a");
        await SucceedAsync(
            Fit(data, "out", "--covariates z1 --model gaussian-bound --knots 0 --restarts 1 --censoring-as-risk")
        );
        var stored = await File.ReadAllTextAsync(Stored("result.json"), Token);
        Assert.True(Schema.Evaluate(JsonElement.Parse(Read("out"))).IsValid);
        Assert.True(Schema.Evaluate(JsonElement.Parse(stored)).IsValid);
        Assert.False(
            Schema.Evaluate(JsonElement.Parse(stored.Replace("\"psi\":", "\"phi\":", StringComparison.Ordinal))).IsValid
        );
    }

    private static string Beside(string name) => Path.Combine(AppContext.BaseDirectory, name);

    private static string Stored(string name, int format = 1) =>
        Beside(Path.Combine("Fixtures", $"format{format}", name));

    private static HashSet<string> Leaves(JsonNode? node) =>
        node switch
        {
            JsonObject members => [.. members.SelectMany(member => Leaves(member.Value))],
            JsonArray items => [.. items.SelectMany(Leaves)],
            null => [],
            _ => [$"{node.GetPath()} = {node}"],
        };
}
