using System.CommandLine;
using PumpMonitor.Outputs.Mqtt.Connection;

namespace PumpMonitor.Service;

/// <summary><c>--broker</c>, which overrides the station file's broker.</summary>
internal static class BrokerOption
{
    public static MqttSettings Apply(BrokerAddress? given, Station station) =>
        given is null ? station.Settings<MqttSettings>() : station.Settings<MqttSettings>() with { Broker = given, IsOn = true };

    public static Option<BrokerAddress?> Create(string description) =>
        ParsedOption.Create("--broker", "URL", description, BrokerAddress.Parse);
}
