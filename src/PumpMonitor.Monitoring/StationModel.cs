using PumpMonitor.Engine;
using PumpMonitor.Engine.Frames;
using PumpMonitor.Monitoring.Alarms;
using PumpMonitor.Monitoring.Baselines;
using PumpMonitor.Monitoring.Fluids;
using PumpMonitor.Monitoring.Meters;
using PumpMonitor.Monitoring.Pipes;
using PumpMonitor.Monitoring.Sets;
using PumpMonitor.Monitoring.Tanks;
using PumpMonitor.Monitoring.Wells;

namespace PumpMonitor.Monitoring;

/// <summary>Everything that a station computes, as signals of one graph. <see cref="StationModelBuilder"/> makes it, and alarms only read it.</summary>
internal sealed record StationModel
{
    public required Station Station { get; init; }

    public required FluidSignals Fluid { get; init; }

    public required IReadOnlyDictionary<string, MeterSignals> Meters { get; init; }

    public required IReadOnlyDictionary<string, PipeSignals> Pipes { get; init; }

    public required IReadOnlyDictionary<string, PumpModel> Pumps { get; init; }

    public required IReadOnlyDictionary<string, WellBalance> Wells { get; init; }

    public required IReadOnlyDictionary<string, TankWatch> Tanks { get; init; }

    public required IReadOnlyDictionary<string, SetWatch> Sets { get; init; }

    /// <summary>The pumps and pipes that a baseline can be learned for.</summary>
    public required IReadOnlyList<MonitoredPart> MonitoredParts { get; init; }

    public required FrameLayout Layout { get; init; }

    /// <summary>One for each field of the layout.</summary>
    public required IReadOnlyList<FieldSource> FieldSources { get; init; }

    public required IReadOnlyList<Omission> Omissions { get; init; }

    public required WatchedAlarms Alarms { get; init; }

    /// <summary>Null when the part does not have this value.</summary>
    public FieldSource? FindSource(string part, ValueDefinition value) => Layout.Find(part, value) is { } field ? FieldSources[field.Index] : null;

    /// <summary>Null when the part does not have this value, or when it is a total.</summary>
    public Signal? Find(string part, ValueDefinition value) => FindSource(part, value) is { Total: null } source ? source.Signal : null;
}
