using PumpMonitor.Engine.Frames;
using PumpMonitor.Engine.Physics;
using PumpMonitor.Stations.Settings;
using PumpMonitor.Stations.Text;

namespace PumpMonitor.Engine.Alarms;

/// <summary>One alarm as the station file leaves it.</summary>
internal sealed record AlarmRule(string Part, string Id, ConditionMaker MakeCondition, Severity Severity, TimeSpan OnDelay, TimeSpan OffDelay)
{
    public bool IsEnabled { get; init; }

    public bool IsStated { get; init; }

    public bool Latches { get; init; }
}

/// <summary>The station file's <c>alarms</c> section, with the defaults for every alarm that it does not name.</summary>
public sealed class AlarmSettings
{
    /// <summary>Common practice for NPSH available over required, and not a standard's figure.</summary>
    public const double DefaultNpshRatio = 1.1;

    /// <summary>Metres of NPSH available above required; common practice too.</summary>
    public const double DefaultNpshMargin = 1;

    private AlarmSettings(IReadOnlyList<AlarmRule> rules) => Rules = rules;

    public IEnumerable<string> Ids => Rules.Select(rule => rule.Id);

    internal IReadOnlyList<AlarmRule> Rules { get; }

    public static AlarmSettings Read(Section file, PartNames names)
    {
        Dictionary<string, Setting> stated = (file.Optional("alarms")?.Section()?.Entries() ?? []).ToDictionary(entry => entry.Key);
        List<AlarmRule> rules =
        [
            .. from watched in (PartKind?[])[PartKind.Pump, PartKind.Pipe, PartKind.Meter, PartKind.Sensor, null]
               from part in watched is null ? [PartNames.Monitor] : names.Of(watched.Value)
               from kind in AlarmKind.All
               where kind.Watches == watched
               select ReadRule(part, kind, stated.Remove($"{part}/{kind.Name}", out Setting? setting) ? setting.Section() : null, names),
        ];
        FrameLayout? layout = stated.Count > 0 && names.Station is { } station ? new StationModel(station).Layout : null;
        rules.AddRange([.. stated.Values.Select(own => ReadOwn(own, names, layout, rules)).OfType<AlarmRule>()]);
        return new AlarmSettings(rules);
    }

    private static AlarmRule? ReadOwn(Setting setting, PartNames names, FrameLayout? layout, List<AlarmRule> builtIn)
    {
        Section? section = setting.Section();
        string[] parts = [.. Enum.GetValues<PartKind>().SelectMany(names.Of)];
        if (section is null || !LimitCondition.IsStatedIn(section))
        {
            setting.RefuseKey($"There is no alarm {Words.Quote(setting.Key)}. " + (Words.Nearest(setting.Key, builtIn.Select(rule => rule.Id)) is { } nearest
                ? $"Did you mean '{nearest}'?"
                : $"The built-in kinds are {Words.List(AlarmKind.All.Select(kind => kind.Name).Distinct(), "and")}; "
                    + "one of your own needs 'above', 'below' or 'when'."));
        }
        else if (setting.Key.Split('/') is not [var part, var name] || !parts.Contains(part) || !PartNames.IsValid(name))
        {
            setting.RefuseKey(
                $"{Words.Quote(setting.Key)} cannot be an alarm's id. "
                + "Write a sensor, meter, pipe or pump, a slash and a name of your own, as in 'p1/high_head'.");
        }
        else if (layout is not null && layout.Parts.All(candidate => candidate.Name != part))
        {
            setting.RefuseKey($"'{part}' has no value to set a limit on. Give it a 'flow'.");
        }
        else
        {
            return LimitCondition.Read(name, section, layout?.Parts.First(candidate => candidate.Name == part)) is { } kind
                ? ReadRule(part, kind, section, names)
                : null;
        }

        section?.SkipUnknownKeys();
        return null;
    }

    private static AlarmRule ReadRule(string part, AlarmKind kind, Section? section, PartNames names) => new(
        part,
        $"{part}/{kind.Name}",
        kind.ReadLimits(section, names),
        section?.Optional("severity")?.Choice(("warning", Severity.Warning), ("critical", Severity.Critical)) ?? kind.Severity,
        section?.Optional("on_delay")?.Duration("0 s", "24 h") ?? kind.OnDelay,
        section?.Optional("off_delay")?.Duration("0 s", "24 h") ?? TimeSpan.FromSeconds(10))
    {
        IsEnabled = section?.Optional("enabled")?.Flag() ?? true,
        IsStated = section is not null,
        Latches = section?.Optional("latch")?.Flag() ?? kind.Latches,
    };
}
