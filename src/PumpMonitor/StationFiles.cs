using System.CommandLine;
using PumpMonitor.Engine.Alarms;
using PumpMonitor.Logs;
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
            new StationSection(DefineAlarms(), (file, names) => AlarmSettings.Read(file!, names)) { TakesWholeFile = true },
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

    // The engine reads these keys by name, so they are declared here for the schema.
    private static SettingDefinition<IReadOnlyList<Setting>> DefineAlarms() => Define.Map(
        "alarms",
        [
            Define.Flag("enabled", "False switches the alarm off.").WithDefault("true"),
            Define.Raw("severity", new ChoiceShape("warning", "critical"), "How serious it is."),
            Define.Duration("on_delay", "0 s", "24 h", "How long the condition must last."),
            Define.Duration("off_delay", "0 s", "24 h", "How long it must be gone.").WithDefault("10 s"),
            Define.Flag("latch", "It stays until it is acknowledged."),
            Define.Text("deadband", "How far the value must come back for the alarm to clear."),
            Define.Number("ratio", 1, 10, "cavitation_risk: least NPSH available over required."),
            Define.Amount("margin", "0 m", "100 m", "cavitation_risk: least NPSH available above required."),
            Define.Text("starts_per_hour", "short_cycling: how many are allowed."),
            Define.Text("with", "flow_mismatch: the meter, flow sensor or pump that measures the same flow."),
            Define.Amount("tolerance", "0 %", "100 %", "flow_mismatch: a difference that is always allowed."),
            Define.Quantity("at_least", [], "An alarm against the baseline: the least change that raises it."),
            Define.Text("value", "Your own: the frame's key to watch. Not needed for a sensor."),
            Define.Text("above", "The upper limit of off_bep, of run_out, or of your own."),
            Define.Text("below", "The lower limit of off_bep, or of your own."),
            Define.Flag("when", "Your own: the state of an on/off value that raises it."),
            Define.Text("message", "Your own: advice for the operator."),
        ],
        "By id, as in p1/cavitation_risk or p1/high_head.");
}
