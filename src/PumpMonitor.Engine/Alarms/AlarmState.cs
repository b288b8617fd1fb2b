using PumpMonitor.Engine.Values;

namespace PumpMonitor.Engine.Alarms;

/// <summary>All that is known of one alarm. It is what its topic keeps, and what a restart restores.</summary>
public sealed record AlarmState(string Id, Severity Severity)
{
    public string Part => Id[..Id.IndexOf('/', StringComparison.Ordinal)];

    /// <summary>For display. A user's own alarm may have the name of a built-in kind, so code must decide by <see cref="Definition"/>.</summary>
    public string Kind => Id[(Part.Length + 1)..];

    /// <summary>The kind as words, as in "dry run".</summary>
    public string KindWords => Kind.Replace('_', ' ');

    /// <summary>Null for a state that was read back from JSON.</summary>
    public AlarmDefinition? Definition { get; init; }

    /// <summary>While it is active: the id of the leading alarm that explains it. Null for one that leads.</summary>
    public string? Cause { get; init; }

    /// <summary>Whether its cause is there now.</summary>
    public bool IsPresent { get; init; }

    /// <summary>Whether a failed instrument keeps it from being judged, so that its state is only the last one known.</summary>
    public bool IsBlind { get; init; }

    /// <summary>Whether its cause went only because its pump stopped. This is not stored.</summary>
    public bool IsEndedByStop { get; init; }

    /// <summary>Whether it stays active, with its cause gone, until it is acknowledged.</summary>
    public bool IsLatched { get; init; }

    /// <summary>False from a raise until an operator has seen it, even if it has cleared since.</summary>
    public bool IsAcknowledged { get; init; } = true;

    /// <summary>For people only: the shelf's time is counted on the monotonic clock.</summary>
    public DateTimeOffset? ShelvedUntil { get; init; }

    public bool IsShelved => ShelvedUntil is not null;

    /// <summary>The shelf's time that was left when this state began.</summary>
    public TimeSpan ShelvedFor { get; init; }

    /// <summary>When it last became active or inactive.</summary>
    public DateTimeOffset Since { get; init; }

    /// <summary>Names the alarm for people, as in "p1 is cavitating" or "suction: sensor fault".</summary>
    public string Title => Definition?.Headline is { } headline ? $"{Part} {headline.OfOne}" : $"{Part}: {KindWords}";

    public AlarmMessage MetricMessage { get; init; } = AlarmMessage.Empty;

    public AlarmMessage UsMessage { get; init; } = AlarmMessage.Empty;

    /// <summary>The whole message, in metric units.</summary>
    public string Message => MetricMessage.ToString();

    /// <summary>Whether an uncertain value raised it.</summary>
    public bool IsUncertain { get; init; }

    /// <summary>Why the values that raised it were not good.</summary>
    public QualityReasons Reasons { get; init; }

    /// <summary>The numbers behind the message, in the units of their keys.</summary>
    public IReadOnlyList<KeyValuePair<string, double>> Values { get; init; } = [];

    /// <summary>Whether it calls for an operator now.</summary>
    public bool IsActive => (IsPresent || IsLatched) && !IsShelved;

    public string SeverityWord => Severity == Severity.Critical ? "critical" : "warning";

    /// <summary>One of its <see cref="Values"/>; NaN when it has no such value.</summary>
    public double ValueOf(ValueDefinition definition) =>
        Values.Where(value => value.Key == definition.Key).Select(value => value.Value).FirstOrDefault(double.NaN);
}
