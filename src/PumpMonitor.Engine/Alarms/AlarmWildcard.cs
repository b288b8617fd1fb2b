namespace PumpMonitor.Engine.Alarms;

/// <summary>An id such as <c>*/dead_head</c>, which stands for one kind of alarm on every part.</summary>
public static class AlarmWildcard
{
    /// <summary>Stands in the place of a part's name.</summary>
    public const string EveryPart = "*";

    public static bool IsWildcard(string id) => id.StartsWith($"{EveryPart}/", StringComparison.Ordinal);

    /// <summary>The wildcard that takes in the alarm with this id.</summary>
    public static string Covering(string id) => $"{EveryPart}/{id[(id.IndexOf('/') + 1)..]}";
}
