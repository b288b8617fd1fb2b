using System.Buffers;
using System.Net;
using System.Net.Sockets;
using System.Threading.Channels;
using MQTTnet;
using MQTTnet.Exceptions;
using MQTTnet.Protocol;
using PumpMonitor.Outputs.Mqtt.Connection;

namespace PumpMonitor.Benchmarks.Rig;

internal sealed record Arrival(byte[] Payload, DateTimeOffset At);

/// <summary>A Mosquitto on a free loopback port, and its clients.</summary>
internal sealed class Broker : IDisposable
{
    private readonly Child process;
    private readonly List<IMqttClient> clients = [];

    // With Nagle's algorithm, its 40 ms pauses would hide all else.
    public Broker(Bench bench) => process = new Child(
        "/usr/sbin/mosquitto", "-c", bench.Write($"listener {Address.Port} 127.0.0.1\nallow_anonymous true\nset_tcp_nodelay true\nlog_dest none\n"));

    public BrokerAddress Address { get; } = new("127.0.0.1", FreePort(), UsesTls: false);

    public static int FreePort()
    {
        using TcpListener listener = new(IPAddress.Loopback, 0);
        listener.Start();
        return ((IPEndPoint)listener.LocalEndpoint).Port;
    }

    public async Task<IMqttClient> ConnectAsync()
    {
        IMqttClient client = new MqttClientFactory().CreateMqttClient();
        clients.Add(client);
        for (int tries = 0; !client.IsConnected; tries++)
        {
            try
            {
                await client.ConnectAsync(new MqttClientOptionsBuilder().WithTcpServer(Address.Host, Address.Port).Build());
            }
            catch (MqttCommunicationException) when (tries < 200)
            {
                await Task.Delay(50);
            }
        }

        return client;
    }

    public async Task<ChannelReader<Arrival>> SubscribeAsync(string filter)
    {
        Channel<Arrival> arrivals = Channel.CreateUnbounded<Arrival>();
        IMqttClient client = await ConnectAsync();
        client.ApplicationMessageReceivedAsync += received =>
            arrivals.Writer.WriteAsync(new Arrival(received.ApplicationMessage.Payload.ToArray(), DateTimeOffset.UtcNow)).AsTask();
        await client.SubscribeAsync(filter, MqttQualityOfServiceLevel.AtLeastOnce);
        return arrivals.Reader;
    }

    public void Dispose()
    {
        clients.ForEach(client => client.Dispose());
        process.Dispose();
    }
}

internal static class Arrivals
{
    /// <summary>The limit only ends a run that would hang.</summary>
    public static Task<Arrival> NextAsync(this ChannelReader<Arrival> arrivals) => arrivals.ReadAsync().AsTask().WaitAsync(TimeSpan.FromMinutes(1));
}
