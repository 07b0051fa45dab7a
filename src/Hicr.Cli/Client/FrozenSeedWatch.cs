namespace Hicr.Cli.Client;

/// <summary>
/// Tells a frozen seed from a slow request. A frozen seed's machine still accepts connections, so a request would wait
/// out its whole time-out; but it does not answer the health check that the other seeds do.
/// </summary>
internal sealed class FrozenSeedWatch(HttpClient http, IReadOnlyList<Uri> servers)
{
    private static readonly TimeSpan FirstPause = TimeSpan.FromSeconds(0.5);
    private static readonly TimeSpan LaterPause = TimeSpan.FromSeconds(3);

    /// <summary>How much later than another seed this one may answer.</summary>
    private TimeSpan grace = TimeSpan.FromSeconds(1.5);

    /// <summary>Cancels the request if its seed seems frozen, and ends when the request is cancelled.</summary>
    /// <returns>The seed to try instead, or null if none was seen to be better.</returns>
    public async Task<Uri?> GuardAsync(Uri server, CancellationTokenSource request)
    {
        if (servers.Count == 1)
            return null;

        try
        {
            for (var pause = FirstPause; ; pause = LaterPause)
            {
                await Task.Delay(pause, request.Token);
                if (await FindLivelierAsync(server, request.Token) is not { } other)
                    continue;

                // An upload that fills a slow line delays the checks too, and must get through in the end.
                grace *= 2;
                await request.CancelAsync();
                return other;
            }
        }
        catch (OperationCanceledException)
        {
            return null;
        }
    }

    private async Task<Uri?> FindLivelierAsync(Uri server, CancellationToken cancellation)
    {
        using var round = CancellationTokenSource.CreateLinkedTokenSource(cancellation);
        var own = CheckAsync(server, round.Token);
        var others = servers.Where(other => other != server).Select(other => CheckAsync(other, round.Token));
        var first = await FirstAnswerAsync([own, .. others]);
        if (first is not null)
            await Task.WhenAny(own, Task.Delay(grace, round.Token));
        var isSilent = !own.IsCompleted;
        await round.CancelAsync();
        return isSilent ? first : null;
    }

    private static async Task<Uri?> FirstAnswerAsync(List<Task<Uri?>> checks)
    {
        await foreach (var check in Task.WhenEach(checks))
        {
            if (await check is { } server)
                return server;
        }

        return null;
    }

    /// <returns>The seed, or null if it gives no answer.</returns>
    private async Task<Uri?> CheckAsync(Uri server, CancellationToken cancellation)
    {
        try
        {
            using var response = await http.GetAsync(new Uri(server, "healthz"), cancellation);
            return response.IsSuccessStatusCode ? server : null;
        }
        catch (Exception error) when (error is HttpRequestException or OperationCanceledException)
        {
            return null;
        }
    }
}
