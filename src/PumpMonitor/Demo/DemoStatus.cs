using PumpMonitor.Outputs.Mqtt.Connection;
using PumpMonitor.Outputs.Mqtt.Publishing;
using PumpMonitor.Outputs.Running;
using PumpMonitor.Service;

namespace PumpMonitor.Demo;

/// <summary>What the demo's view says beside the pump's values.</summary>
internal sealed class DemoStatus(DemoOptions options, Station station, MqttSettings mqtt, StationPage page, StationSensors sensors, StationOutputs outputs)
{
    /// <summary>What the scenario is doing now.</summary>
    public string Caption => sensors.Plant!.Caption;

    /// <summary>Why there is no connection to the broker, if there is none.</summary>
    public string? BrokerTrouble => outputs.HealthOf(StationPublisher.Kind)?.Trouble;

    /// <summary>Where to find the page and the messages.</summary>
    public IEnumerable<string> Hints()
    {
        if (page.Server?.Note is { } note)
        {
            yield return note;
        }

        if (page.Server?.Address is { } address)
        {
            yield return $"Open {address} to see its curves and work its controls.";
        }

        if (options.Broker is null && mqtt.Broker.Port != options.EmbeddedPort)
        {
            yield return $"Port {options.EmbeddedPort} is taken, so the demo's broker is on port {mqtt.Broker.Port}.";
        }

        yield return $"MQTT: mosquitto_sub -h {mqtt.Broker.Host} -p {mqtt.Broker.Port} -v -t '{new Topics(mqtt.Prefix, station.Id).All}'";
    }
}
