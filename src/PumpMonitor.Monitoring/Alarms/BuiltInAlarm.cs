using PumpMonitor.Stations.Settings;

namespace PumpMonitor.Monitoring.Alarms;

/// <summary>The one declaration of a kind of alarm. Every part that it can watch gets it without set-up.</summary>
public sealed class BuiltInAlarm(string kind) : AlarmDefinition(kind)
{
    /// <summary>The kinds of part that can have it. None for an alarm of the monitor itself.</summary>
    public IReadOnlyList<PartKind> Watches { get; init; } = [PartKind.Pump];

    /// <summary>When it raises, in Markdown for the manual's table.</summary>
    public required string When { get; init; }

    /// <summary>Its own keys in the station file, beside those that every alarm has.</summary>
    public IReadOnlyList<SettingDefinition> Settings { get; init; } = [];

    /// <summary>The values that the page colours while it is active.</summary>
    public IReadOnlyList<ValueDefinition> Highlights { get; init; } = [];

    /// <summary>Whether it can say nothing until a baseline has been learned.</summary>
    public bool NeedsBaseline { get; init; }

    /// <summary>
    /// Whether the page warns as soon as one frame meets its condition, before the delay has passed.
    /// That suits only a condition that remembers nothing it needs.
    /// </summary>
    internal bool ShowsBeforeDelay { get; init; }

    /// <summary>Whether it watches over its part's critical alarms, and so is left out where there are none.</summary>
    internal bool NeedsCriticalAlarm { get; init; }

    /// <summary>Refuses settings that their declarations alone cannot rule out.</summary>
    internal Action<Section, AlarmOptions>? CheckSettings { get; init; }

    /// <summary>Makes the condition for one part, or gives null when the station lacks what it needs.</summary>
    internal Func<AlarmContext, AlarmCondition?> CreateCondition { get; init; } = _ => throw new InvalidOperationException($"'{kind}' has no condition.");
}
