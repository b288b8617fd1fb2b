using MQTTnet;
using MQTTnet.Adapter;
using MQTTnet.Diagnostics.Logger;
using MQTTnet.Formatter;
using MQTTnet.Implementations;

namespace PumpMonitor.Outputs.Mqtt.Connection;

/// <summary>MQTTnet's transports, with TCP and TLS behind a <see cref="GatheringChannel"/>.</summary>
internal sealed class Transport : IMqttClientAdapterFactory
{
    /// <summary>Null until the client connects, and on a WebSocket.</summary>
    public GatheringChannel? Channel { get; private set; }

    public IMqttChannelAdapter CreateClientAdapter(MqttClientOptions options, MqttPacketInspector packetInspector, IMqttNetLogger logger)
    {
        if (options.ChannelOptions is not MqttClientTcpOptions)
        {
            return new MqttClientAdapterFactory().CreateClientAdapter(options, packetInspector, logger);
        }

        Channel = new GatheringChannel(new MqttTcpChannel(options));
        MqttBufferWriter buffer = new(options.WriterBufferSize, options.WriterBufferSizeMax);
        return new MqttChannelAdapter(Channel, new MqttPacketFormatterAdapter(options.ProtocolVersion, buffer), logger);
    }
}
