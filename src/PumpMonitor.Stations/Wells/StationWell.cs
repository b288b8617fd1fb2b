using PumpMonitor.Stations.Sensors;

namespace PumpMonitor.Stations.Wells;

/// <summary>A wet well or a sump: it fills by itself, and pumps empty it.</summary>
/// <param name="Level">Always a sensor.</param>
public sealed record StationWell(string Name, Measured Level)
{
    /// <summary>Null when the file gives no size. Its flows can then be compared with each other, but not stated.</summary>
    public WellShape? Shape { get; init; }

    public double? HighLevel { get; init; }

    public double? Overflow { get; init; }
}
