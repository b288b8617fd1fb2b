using PumpMonitor.Outputs.HomeAssistant;
using PumpMonitor.Outputs.Mqtt.Publishing;
using PumpMonitor.Outputs.Notifications;
using PumpMonitor.Outputs.Relays;
using PumpMonitor.Outputs.Sparkplug;

namespace PumpMonitor.Outputs;

/// <summary>The outputs that the program has. A new one is a folder, and a line here.</summary>
public static class OutputKinds
{
    public static IReadOnlyList<OutputKind> All { get; } =
    [
        RelayOutput.Kind,
        StationPublisher.Kind,
        Announcer.Kind,
        EdgeNode.Kind,
        Notifier.Kind,
    ];

    /// <summary>Their sections of the station file. These must be read after the alarms, whose ids they may name.</summary>
    public static IEnumerable<StationSection> Sections => All.Select(output => output.Section).OfType<StationSection>();
}
