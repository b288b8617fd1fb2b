using Microsoft.Extensions.Logging;
using PumpMonitor.Outputs.Mqtt.Connection;
using PumpMonitor.Web.Access;

namespace PumpMonitor.Demo;

/// <summary>What the command line says of a demo.</summary>
/// <param name="Scenario">Null for the one that is typical of the station.</param>
internal sealed record DemoOptions(string? Scenario)
{
    public const string DefaultStation = "field-station";

    /// <summary>A template's name.</summary>
    public string Station { get; init; } = DefaultStation;

    /// <summary>Null for the embedded broker.</summary>
    public BrokerAddress? Broker { get; init; }

    /// <summary>The embedded broker takes the first free port from this one.</summary>
    public int EmbeddedPort { get; init; } = BrokerAddress.PlainPort;

    /// <summary>Null for the default address.</summary>
    public ListenAddress? Http { get; init; }

    /// <summary>Null for a temporary folder.</summary>
    public string? Folder { get; init; }

    public LogLevel LogLevel { get; init; } = LogLevel.Information;
}
