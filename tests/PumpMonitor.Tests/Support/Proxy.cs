using System.Net;
using System.Net.Sockets;
using PumpMonitor.Outputs.Mqtt.Connection;

namespace PumpMonitor.Tests.Support;

/// <summary>A link to a broker that can fall silent: it then swallows every byte and closes nothing, as a dead modem does.</summary>
internal sealed class Proxy : IDisposable
{
    private readonly TcpListener listener = new(IPAddress.Loopback, 0);
    private readonly CancellationTokenSource stop = new();
    private int silences;
    private long swallowed;

    public Proxy(BrokerAddress broker)
    {
        listener.Start();
        Address = broker with { Port = ((IPEndPoint)listener.LocalEndpoint).Port };
        _ = AcceptAsync(broker.Port);
    }

    public BrokerAddress Address { get; }

    public long Swallowed => Interlocked.Read(ref swallowed);

    /// <summary>The connections of now stay silent for good; new ones work.</summary>
    public void FallSilent() => Interlocked.Increment(ref silences);

    public void Dispose()
    {
        stop.Cancel();
        listener.Dispose();
        stop.Dispose();
    }

    private async Task AcceptAsync(int port)
    {
        CancellationToken stopping = stop.Token;
        while (true)
        {
            _ = RelayAsync(await listener.AcceptTcpClientAsync(stopping), port, silences, stopping);
        }
    }

    private async Task RelayAsync(TcpClient client, int port, int bornAfter, CancellationToken stopping)
    {
        using TcpClient near = client, far = new() { NoDelay = true };
        near.NoDelay = true;
        await far.ConnectAsync(IPAddress.Loopback, port, stopping);
        Task up = CopyAsync(near, far), first = await Task.WhenAny(up, CopyAsync(far, near));
        await (silences > bornAfter && first != up ? up : first);

        async Task CopyAsync(TcpClient from, TcpClient to)
        {
            byte[] buffer = new byte[1 << 16];
            while (await from.GetStream().ReadAsync(buffer, stopping) is > 0 and var count)
            {
                Interlocked.Add(ref swallowed, silences > bornAfter ? count : 0);
                await to.GetStream().WriteAsync(buffer.AsMemory(0, silences > bornAfter ? 0 : count), stopping);
            }
        }
    }
}
