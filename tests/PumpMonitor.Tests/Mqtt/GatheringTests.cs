using System.Buffers;
using System.Net;
using System.Security.Cryptography.X509Certificates;
using System.Text;
using MQTTnet.Channel;
using PumpMonitor.Outputs.Mqtt.Connection;

namespace PumpMonitor.Tests.Mqtt;

public class GatheringTests
{
    [Fact]
    public async Task Gathered_packets_leave_whole_and_in_order_with_the_next_or_when_they_are_many()
    {
        Wire wire = new();
        using GatheringChannel channel = new(wire);
        string large = new('x', 20_000);
        Task WriteAsync(string text, bool isEndOfPacket, bool isGathering)
        {
            channel.IsGathering = isGathering;
            return channel.WriteAsync(new ReadOnlySequence<byte>(Encoding.ASCII.GetBytes(text)), isEndOfPacket, TestContext.Current.CancellationToken);
        }

        await WriteAsync("a", isEndOfPacket: true, isGathering: true);
        await WriteAsync("b", isEndOfPacket: false, isGathering: false);
        await WriteAsync("c", isEndOfPacket: true, isGathering: false);
        await WriteAsync("d", isEndOfPacket: true, isGathering: false);
        await WriteAsync(large, isEndOfPacket: true, isGathering: true);

        Assert.Equal(["abc", "d", large], wire.Writes);
    }

    private sealed class Wire : IMqttChannel
    {
        public List<string> Writes { get; } = [];

        public X509Certificate2 ClientCertificate => throw new NotSupportedException();

        public EndPoint LocalEndPoint => throw new NotSupportedException();

        public EndPoint RemoteEndPoint => throw new NotSupportedException();

        public bool IsSecureConnection => false;

        public Task WriteAsync(ReadOnlySequence<byte> buffer, bool isEndOfPacket, CancellationToken cancellationToken)
        {
            Writes.Add(Encoding.ASCII.GetString(buffer));
            return Task.CompletedTask;
        }

        public Task<int> ReadAsync(byte[] buffer, int offset, int count, CancellationToken cancellationToken) => throw new NotSupportedException();

        public Task ConnectAsync(CancellationToken cancellationToken) => throw new NotSupportedException();

        public Task DisconnectAsync(CancellationToken cancellationToken) => throw new NotSupportedException();

        public void Dispose()
        {
        }
    }
}
