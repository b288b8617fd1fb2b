using System.Buffers;
using System.Net;
using System.Security.Cryptography.X509Certificates;
using MQTTnet.Channel;

namespace PumpMonitor.Outputs.Mqtt.Connection;

/// <summary>Writes several packets at once. Alone, each would cost a call to the kernel, a TLS record, a segment and its acknowledgement.</summary>
internal sealed class GatheringChannel(IMqttChannel inner) : IMqttChannel
{
    private const int MaxGathered = 16 << 10;

    // MQTTnet lets one writer in at a time.
    private readonly ArrayBufferWriter<byte> gathered = new();

    /// <summary>While it is set, packets wait for the first that is written after it.</summary>
    public bool IsGathering { get; set; }

    public X509Certificate2 ClientCertificate => inner.ClientCertificate;

    public EndPoint LocalEndPoint => inner.LocalEndPoint;

    public EndPoint RemoteEndPoint => inner.RemoteEndPoint;

    public bool IsSecureConnection => inner.IsSecureConnection;

    public async Task WriteAsync(ReadOnlySequence<byte> buffer, bool isEndOfPacket, CancellationToken cancellationToken)
    {
        foreach (ReadOnlyMemory<byte> piece in buffer)
        {
            gathered.Write(piece.Span);
        }

        if (isEndOfPacket && (!IsGathering || gathered.WrittenCount >= MaxGathered))
        {
            ReadOnlyMemory<byte> all = gathered.WrittenMemory;
            gathered.ResetWrittenCount();
            await inner.WriteAsync(new ReadOnlySequence<byte>(all), isEndOfPacket, cancellationToken);
        }
    }

    public Task<int> ReadAsync(byte[] buffer, int offset, int count, CancellationToken cancellationToken) =>
        inner.ReadAsync(buffer, offset, count, cancellationToken);

    public Task ConnectAsync(CancellationToken cancellationToken) => inner.ConnectAsync(cancellationToken);

    public Task DisconnectAsync(CancellationToken cancellationToken) => inner.DisconnectAsync(cancellationToken);

    public void Dispose() => inner.Dispose();
}
