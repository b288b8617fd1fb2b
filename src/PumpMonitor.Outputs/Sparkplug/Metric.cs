namespace PumpMonitor.Outputs.Sparkplug;

/// <summary>Sparkplug's codes for the types on which its implementations agree.</summary>
internal enum DataType
{
    Int32 = 3,
    Int64 = 4,
    Double = 10,
    Boolean = 11,
    String = 12,
}

/// <summary>The only codes that Sparkplug has for its Quality property.</summary>
internal enum Quality
{
    Bad = 0,
    Good = 192,
    Stale = 500,
}

/// <summary>One metric of a payload. What is null is left out.</summary>
/// <param name="Value">A long, double, bool or string; null for no value.</param>
internal sealed record Metric(string? Name, DataType? Type, object? Value)
{
    public uint? Alias { get; init; }

    public DateTimeOffset? Time { get; init; }

    public bool IsHistorical { get; init; }

    public Quality? Quality { get; init; }

    public string? Unit { get; init; }
}
