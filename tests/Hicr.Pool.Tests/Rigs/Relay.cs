using System.Net;
using System.Net.Sockets;

namespace Hicr.Pool.Tests.Rigs;

/// <summary>Passes one connection on to a loopback port, and "freezes" the client after so many bytes.</summary>
internal sealed class Relay : IDisposable
{
    private readonly TcpListener listener = new(IPAddress.Loopback, 0);
    private readonly TcpClient server = new();
    private readonly TaskCompletionSource frozen = new();
    private TcpClient? client;

    public Relay(int serverPort, int mostBytes)
    {
        listener.Start();
        _ = RunAsync(serverPort, mostBytes);
    }

    public int Port => ((IPEndPoint)listener.LocalEndpoint).Port;

    public Task Frozen => frozen.Task;

    public void Dispose()
    {
        listener.Dispose();
        server.Dispose();
        client?.Dispose();
    }

    private async Task RunAsync(int serverPort, int bytesLeft)
    {
        client = await listener.AcceptTcpClientAsync();
        await server.ConnectAsync(IPAddress.Loopback, serverPort);
        _ = server.GetStream().CopyToAsync(client.GetStream());
        var buffer = new byte[4096];
        while (bytesLeft > 0 && await client.GetStream().ReadAsync(buffer) is var count and > 0)
        {
            await server.GetStream().WriteAsync(buffer.AsMemory(0, count));
            bytesLeft -= count;
        }

        frozen.SetResult();
    }
}
