using PumpMonitor.Engine.Alarms;
using PumpMonitor.Engine.Frames;
using PumpMonitor.Engine.Signals;
using PumpMonitor.Engine.Totals;

namespace PumpMonitor.Engine;

/// <summary>Where the engine finds one field of a frame.</summary>
/// <param name="Signal">The value itself, or the rate that its total sums.</param>
public sealed record FieldSource(Signal Signal, Total? Total = null)
{
    /// <summary>For an efficiency or an energy per volume: the power put in.</summary>
    public Signal? InputPower { get; init; }

    public Reading ReadingIn(SignalValues signals) => Total?.Value ?? signals[Signal];
}

/// <summary>What a <see cref="StationEngine"/> is to compute and watch for one station. It holds working state, so it serves only one engine.</summary>
public sealed record EnginePlan
{
    public required Station Station { get; init; }

    /// <summary>Its first signals are the station's sensors, in their order.</summary>
    public required Graph Graph { get; init; }

    public required FrameLayout Layout { get; init; }

    /// <summary>One for each field of the layout.</summary>
    public required IReadOnlyList<FieldSource> FieldSources { get; init; }

    public required IReadOnlyList<ErrorSource> ErrorSources { get; init; }

    /// <summary>By an id under which a tracker's memory is saved. They run in this order.</summary>
    public required IReadOnlyList<(string Id, ITracker Tracker)> Trackers { get; init; }

    /// <summary>One for each sensor: the input that takes the volume counted since the sample before, or null if it counts no pulses.</summary>
    public required IReadOnlyList<Signal?> CountedVolumes { get; init; }

    public required IReadOnlyList<AlarmWatch> Alarms { get; init; }
}
