using System.Diagnostics;
using System.Net;
using System.Net.Http.Headers;
using System.Security.Authentication;
using System.Text.Json;
using Hicr.Cli.Display;
using Hicr.Engine;
using Hicr.Seed.Api;

namespace Hicr.Cli.Client;

/// <summary>Calls a pool's API. It repeats a request on each seed in turn, until one answers or time is up.</summary>
internal sealed class PoolClient(PoolAddress address, Terminal terminal) : IDisposable
{
    private const double SlowestUploadBytesPerSecond = 50_000;
    private const int BufferBytes = 1 << 16;

    // The pause before another attempt grows by a step each time, up to a limit.
    private const double PauseStepSeconds = 0.1;
    private const double LongestPauseSeconds = 2;

    // A pool that has never answered is probably misspelt. One that has is probably restarting.
    private static readonly TimeSpan PatienceAtFirst = TimeSpan.FromSeconds(20);
    private static readonly TimeSpan PatienceOnceAnswered = TimeSpan.FromMinutes(15);

    private readonly HttpClient http = new(address.CreateHandler()) { Timeout = Timeout.InfiniteTimeSpan };
    private int serverIndex;
    private bool hasAnswered;

    /// <summary>Reads the body of an answer, and may put off the deadline while it does.</summary>
    private delegate Task AnswerReader(Stream answer, CancellationTokenSource deadline);

    /// <summary>How long a seed that is alive may say nothing before the request is repeated.</summary>
    public TimeSpan LongestSilence { get; init; } = TimeSpan.FromSeconds(30);

    private Uri Server => address.Servers[serverIndex];

    public Task<T> GetAsync<T>(string route, CancellationToken cancellation) =>
        SendAsync<T>(HttpMethod.Get, route, body: null, cancellation);

    public async Task<T> SendAsync<T>(HttpMethod method, string route, object? body, CancellationToken cancellation)
    {
        try
        {
            var answer = await SendAsync(method, route, body, cancellation);
            return JsonSerializer.Deserialize<T>(answer, ApiJson.Options) ?? throw new JsonException();
        }
        catch (JsonException error)
        {
            throw new InputException($"What answers at {Server} is not a pool of this version of hicr.", error);
        }
    }

    /// <summary>A body of bytes goes as it is, and any other as JSON.</summary>
    public async Task<byte[]> SendAsync(HttpMethod method, string route, object? body, CancellationToken cancellation)
    {
        using var copy = new MemoryStream();
        var call = new Call(method, route, Encode(body), IsUpload: body is byte[]);
        await RepeatAsync(call, (answer, deadline) => CopyAsync(answer, copy, deadline), cancellation);
        return copy.ToArray();
    }

    /// <summary>Passes on the lines of an answer that has no end, until it is cancelled.</summary>
    public Task TailAsync(string route, Action<string> onLine, CancellationToken cancellation)
    {
        var call = new Call(HttpMethod.Get, route, Body: null, IsUpload: false);
        return RepeatAsync(call, (answer, deadline) => ReadLinesAsync(answer, onLine, deadline), cancellation);
    }

    public void Dispose() => http.Dispose();

    private static byte[]? Encode(object? body) =>
        body switch
        {
            null => null,
            byte[] bytes => bytes,
            _ => JsonSerializer.SerializeToUtf8Bytes(body, ApiJson.Options),
        };

    /// <summary>A download may take any time, as long as bytes keep coming.</summary>
    private async Task CopyAsync(Stream answer, MemoryStream copy, CancellationTokenSource deadline)
    {
        // An earlier attempt may have left a part of its answer.
        copy.SetLength(0);
        var buffer = new byte[BufferBytes];
        while (true)
        {
            var count = await answer.ReadAsync(buffer, deadline.Token);
            if (count == 0)
                return;
            copy.Write(buffer, 0, count);
            deadline.CancelAfter(LongestSilence);
        }
    }

    private static async Task ReadLinesAsync(Stream answer, Action<string> onLine, CancellationTokenSource deadline)
    {
        deadline.CancelAfter(Timeout.InfiniteTimeSpan);
        using var lines = new StreamReader(answer);
        while (await lines.ReadLineAsync(deadline.Token) is { } line)
            onLine(line);
        throw new IOException("The seed has left the cluster.");
    }

    /// <exception cref="HttpRequestException">The failure may pass, so the request is worth repeating.</exception>
    private static async Task RequireSuccessAsync(HttpResponseMessage response, CancellationToken cancellation)
    {
        if (response.IsSuccessStatusCode)
            return;

        var reason = await ReadReasonAsync(response, cancellation);
        throw response.StatusCode switch
        {
            HttpStatusCode.BadGateway or HttpStatusCode.ServiceUnavailable or HttpStatusCode.GatewayTimeout =>
                new HttpRequestException(reason),
            >= HttpStatusCode.InternalServerError => new Local.AnalysisFailedException(reason),
            _ => new InputException(reason),
        };
    }

    private static async Task<string> ReadReasonAsync(HttpResponseMessage response, CancellationToken cancellation)
    {
        var body = await response.Content.ReadAsByteArrayAsync(cancellation);
        try
        {
            if (JsonSerializer.Deserialize<ApiError>(body, ApiJson.Options) is { } refusal)
                return refusal.Error;
        }
        catch (JsonException)
        {
            // A proxy has answered, or something that is no pool.
        }

        var url = response.RequestMessage?.RequestUri;
        return $"{url} answers {(int)response.StatusCode} {response.ReasonPhrase}. Is that a pool's address?";
    }

    private static bool IsConnectionFailure(Exception error) =>
        error is HttpRequestException or IOException or OperationCanceledException;

    private async Task RepeatAsync(Call call, AnswerReader read, CancellationToken cancellation)
    {
        var uploadTime = TimeSpan.FromSeconds((call.Body?.Length ?? 0) / SlowestUploadBytesPerSecond);
        var outage = new Stopwatch();
        var watch = new FrozenSeedWatch(http, address.Servers);
        for (var attempt = 1; ; attempt++)
        {
            using var deadline = CancellationTokenSource.CreateLinkedTokenSource(cancellation);
            deadline.CancelAfter(LongestSilence + uploadTime);
            using var request = CreateRequest(call);
            var livelierSeed = watch.GuardAsync(Server, deadline);
            try
            {
                using var response = await http.SendAsync(
                    request,
                    HttpCompletionOption.ResponseHeadersRead,
                    deadline.Token
                );
                await RequireSuccessAsync(response, deadline.Token);
                hasAnswered = true;
                outage.Reset();
                await read(await response.Content.ReadAsStreamAsync(deadline.Token), deadline);
                return;
            }
            catch (HttpRequestException error) when (error.InnerException is AuthenticationException && !hasAnswered)
            {
                throw new InputException(
                    $"Cannot trust {Server}. Put the path of the pool's ca.crt in HICR_CA, "
                        + $"and use a name that its certificate has. {error.InnerException.Message}",
                    error
                );
            }
            catch (Exception error) when (IsConnectionFailure(error) && !cancellation.IsCancellationRequested)
            {
                outage.Start();
                WarnOrGiveUp(error, attempt, outage.Elapsed);
            }
            finally
            {
                await deadline.CancelAsync();
                await livelierSeed;
            }

            TurnTo(await livelierSeed);
            var pauseSeconds = Math.Min(PauseStepSeconds * attempt, LongestPauseSeconds);
            await Task.Delay(TimeSpan.FromSeconds(pauseSeconds), cancellation);
        }
    }

    /// <summary>Makes that seed the one to ask, or else the next in the list.</summary>
    private void TurnTo(Uri? seed) =>
        serverIndex = seed is null ? (serverIndex + 1) % address.Servers.Count : address.Servers.ToList().IndexOf(seed);

    private HttpRequestMessage CreateRequest(Call call)
    {
        // The path is relative, so that a pool can be served under a prefix.
        var path = ApiJson.Root.TrimStart('/') + call.Route;
        var request = new HttpRequestMessage(call.Method, new Uri(Server, path));
        if (address.Token is not null)
            request.Headers.Authorization = new AuthenticationHeaderValue("Bearer", address.Token);
        if (call.Body is not null)
        {
            var mediaType = call.IsUpload ? "application/octet-stream" : "application/json";
            request.Content = new ByteArrayContent(call.Body);
            request.Content.Headers.ContentType = new MediaTypeHeaderValue(mediaType);
        }

        // An upload waits for the server's consent, so that a refusal is heard and not lost in a broken connection.
        request.Headers.ExpectContinue = call.IsUpload;
        return request;
    }

    /// <summary>Warns once, when every seed has been tried, and gives up when the outage has lasted too long.</summary>
    private void WarnOrGiveUp(Exception error, int attempt, TimeSpan outage)
    {
        if (attempt < address.Servers.Count)
            return;

        var isTimeout = error is OperationCanceledException;
        var cause = isTimeout ? "It does not answer" : error.GetBaseException().Message.TrimEnd('.');
        var reason = $"Cannot use the pool at {Server}: {cause}.";

        // A port that expects TLS accepts the connection, and then drops it or answers with what is not HTTP.
        var wasAccepted = error is HttpRequestException { HttpRequestError: not HttpRequestError.ConnectionError };
        if (wasAccepted && !hasAnswered && Server.Scheme == Uri.UriSchemeHttp)
            reason += " Unless the pool runs with --insecure, its address starts with https://.";

        var patience = hasAnswered ? PatienceOnceAnswered : PatienceAtFirst;
        if (outage > patience)
            throw new IOException(
                $"{reason} Jobs that it has accepted are safe, and the same command goes on from there.",
                error
            );
        if (attempt == address.Servers.Count)
            terminal.Notice($"{reason} Trying again.");
    }

    /// <summary>What each attempt sends, since an <see cref="HttpRequestMessage"/> can be sent only once.</summary>
    private sealed record Call(HttpMethod Method, string Route, byte[]? Body, bool IsUpload);
}
