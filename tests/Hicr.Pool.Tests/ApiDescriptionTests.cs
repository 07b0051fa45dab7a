using System.Net;
using System.Text.Json.Nodes;
using System.Text.RegularExpressions;
using Hicr.Pool.Tests.Rigs;

namespace Hicr.Pool.Tests;

/// <summary>What a pool tells the author of another client.</summary>
[Collection(nameof(SmallPool))]
public sealed partial class ApiDescriptionTests(SmallPool pool) : IAsyncLifetime
{
    public async ValueTask InitializeAsync() => await pool.ReadyAsync();

    public ValueTask DisposeAsync() => ValueTask.CompletedTask;

    [Fact]
    public async Task Whatever_status_a_route_answers_with_is_described_and_a_refusal_has_the_errors_schema()
    {
        using var stranger = pool.Http(token: null);
        using var member = pool.Http((await pool.AddGroupAsync()).Token);
        using var admin = pool.Http(pool.Admin.Token);
        var document = JsonNode.Parse(await member.GetStringAsync("/api/v1/openapi.json"))!;
        Assert.NotNull(document["components"]!["schemas"]!["ApiError"]!["properties"]!["error"]);

        HashSet<int> seen = [];
        foreach (var (path, operations) in document["paths"]!.AsObject())
        {
            foreach (var (method, operation) in operations!.AsObject())
            {
                foreach (var http in (HttpClient[])[stranger, member, admin])
                {
                    var status = await StatusAsync(http, method, path);
                    var described = operation!["responses"]![$"{status}"];
                    Assert.True(described is not null, $"{method} {path} answers {status}.");
                    var schema = described["content"]?["application/json"]?["schema"]?["$ref"]?.ToString();
                    Assert.Equal(status >= 400, schema == "#/components/schemas/ApiError");
                    seen.Add(status);
                }
            }
        }

        Assert.Superset(new HashSet<int> { 200, 400, 401, 403, 404 }, seen);
    }

    [Theory]
    [InlineData("upload.proto", "message Submission")]
    [InlineData("journal.proto", "message Envelope")]
    public async Task A_proto_is_served_with_all_that_it_imports(string file, string definition)
    {
        using var http = pool.Http(pool.Admin.Token);
        Assert.Contains(definition, await ReadWithImportsAsync(file));
        Assert.Equal(HttpStatusCode.NotFound, (await http.GetAsync("/api/v1/protos/other.proto")).StatusCode);

        async Task<string> ReadWithImportsAsync(string name)
        {
            var text = await http.GetStringAsync($"/api/v1/protos/{name}");
            foreach (Match import in Import().Matches(text))
                Assert.Contains("message ", await ReadWithImportsAsync(import.Groups[1].Value));
            return text;
        }
    }

    /// <summary>Asks without a body, and about a job, group or file that does not exist.</summary>
    private static async Task<int> StatusAsync(HttpClient http, string method, string path)
    {
        using var request = new HttpRequestMessage(HttpMethod.Parse(method), RouteParameter().Replace(path, "x"));
        using var response = await http.SendAsync(request, HttpCompletionOption.ResponseHeadersRead);
        return (int)response.StatusCode;
    }

    [GeneratedRegex(@"\{\w+\}")]
    private static partial Regex RouteParameter();

    [GeneratedRegex("import \"(.+)\";")]
    private static partial Regex Import();
}
