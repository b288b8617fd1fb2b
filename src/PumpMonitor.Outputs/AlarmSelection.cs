using PumpMonitor.Engine.Alarms;
using PumpMonitor.Stations.Settings;

namespace PumpMonitor.Outputs;

/// <summary>An output's <c>alarms</c> key, which chooses alarms by id, by wildcard, or as <see cref="Any"/> or <see cref="Critical"/>.</summary>
public static class AlarmSelection
{
    public const string Any = "any";
    public const string Critical = "critical";

    public static SettingDefinition<IReadOnlyList<Setting>> DefineKey(string help) =>
        Define.List("alarms", new TextShape($"`{Any}`, `{Critical}`, an alarm's id or `*/kind`") { IsAlwaysString = true }, help)
            .DescribeDefault($"`{Any}`")
            .WithExample(Critical);

    /// <param name="alarmIds">The alarms that the station can have. Any other is refused, since a misspelt one would never be shown.</param>
    public static HashSet<string> Read(IEnumerable<Setting> items, IEnumerable<string> alarmIds)
    {
        string[] choices = [Any, Critical, .. alarmIds, .. alarmIds.Select(AlarmWildcard.Covering).Distinct()];
        return [.. items.Select(item => item.OneOf(choices, id => id)).OfType<string>()];
    }

    public static bool Includes(IReadOnlySet<string> chosen, string id, bool isCritical) =>
        chosen.Contains(Any) || (isCritical && chosen.Contains(Critical)) || chosen.Contains(id) || chosen.Contains(AlarmWildcard.Covering(id));
}
