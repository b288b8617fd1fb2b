using System.CommandLine;
using PumpMonitor.Logs;
using PumpMonitor.Monitoring.Alarms;
using PumpMonitor.Outputs;
using PumpMonitor.Outputs.Mqtt.Inputs;
using PumpMonitor.Sensors;
using PumpMonitor.Stations.Settings;
using PumpMonitor.Storage;
using PumpMonitor.Web.Access;

namespace PumpMonitor;

/// <summary>The station file with every chip and section that this program has.</summary>
internal static class StationFiles
{
    public const string Schema = "station.schema.json";

    public static StationFormat Format { get; } = new(
        [.. Chips.All, TopicDevice.Chip],
        [
            AlarmSettings.FileSection,
            .. OutputKinds.Sections,
            HttpSettings.FileSection,
            StorageSettings.FileSection,
            ReplaySettings.FileSection,
        ]);

    /// <summary>The builds under hardware/.</summary>
    public static IReadOnlyList<string> Templates { get; } =
        [.. typeof(StationFiles).Assembly.GetManifestResourceNames().Where(name => name != Schema).Order()];

    public static Argument<string> NewArgument() => new("STATION") { Description = "The station file (YAML)." };

    /// <summary>The text of a template, or of the schema.</summary>
    public static string BuiltIn(string name)
    {
        using StreamReader text = new(typeof(StationFiles).Assembly.GetManifestResourceStream(name)!);
        return text.ReadToEnd();
    }
}
