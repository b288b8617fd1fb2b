using System.Net;
using System.Net.Sockets;
using System.Runtime.CompilerServices;
using MQTTnet.Packets;
using MQTTnet.Server;
using PumpMonitor.Outputs.Mqtt.Connection;

namespace PumpMonitor.Outputs.Mqtt.Embedded;

/// <summary>A broker inside the process, for the demo. It takes anyone, so it listens on loopback only.</summary>
public sealed class EmbeddedBroker : IAsyncDisposable
{
    private const int PortsToTry = 100;

    private readonly MqttServer server;

    private EmbeddedBroker(MqttServer server, int port)
    {
        this.server = server;
        Address = new BrokerAddress("127.0.0.1", port, UsesTls: false);
    }

    public BrokerAddress Address { get; }

    /// <summary>Listens on the first free port from the one given.</summary>
    public static async Task<EmbeddedBroker> StartAsync(int firstPort)
    {
        for (int port = firstPort; port < firstPort + PortsToTry; port++)
        {
            // Without the second address it would listen on every IPv6 interface.
            MqttServer server = new MqttServerFactory().CreateMqttServer(new MqttServerOptionsBuilder()
                .WithDefaultEndpoint()
                .WithDefaultEndpointPort(port)
                .WithDefaultEndpointBoundIPAddress(IPAddress.Loopback)
                .WithDefaultEndpointBoundIPV6Address(IPAddress.None)
                .Build());
            server.ValidatingConnectionAsync += NameIfNameless;
            try
            {
                await server.StartAsync();
                return new EmbeddedBroker(server, port);
            }
            catch (SocketException)
            {
                server.Dispose();
            }
        }

        throw new IOException($"No port from {firstPort} to {firstPort + PortsToTry - 1} is free for the demo's broker. Name your own with --broker.");
    }

    public async ValueTask DisposeAsync()
    {
        await server.StopAsync();
        server.Dispose();
    }

    // mosquitto_sub sends an empty client id, as MQTT 3.1.1 allows. MQTTnet refuses that, and has no public way to assign one.
    private static Task NameIfNameless(ValidatingConnectionEventArgs connection)
    {
        if (string.IsNullOrEmpty(connection.ClientId))
        {
            ConnectPacketOf(connection).ClientId = connection.AssignedClientIdentifier = Guid.NewGuid().ToString("N");
        }

        return Task.CompletedTask;
    }

    [UnsafeAccessor(UnsafeAccessorKind.Field, Name = "_connectPacket")]
    private static extern ref MqttConnectPacket ConnectPacketOf(ValidatingConnectionEventArgs connection);
}
