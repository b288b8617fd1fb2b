using Microsoft.Extensions.Logging;
using PumpMonitor.Sensors.Buses;

namespace PumpMonitor.Outputs.Relays;

/// <summary>Holds the lamps and relays through a reload. A fail-safe relay that dropped for a moment would call someone out.</summary>
internal sealed class HeldRelays(ILogger<HeldRelays> logger) : IDisposable
{
    private readonly Lock gate = new();
    private (AlarmOutputs Relays, Station Station)? held;
    private bool isDisposed;

    /// <summary>The same ones as before, unless the station's outputs or its sampling rate have changed.</summary>
    public AlarmOutputs For(Station station, IHardware hardware)
    {
        lock (gate)
        {
            ObjectDisposedException.ThrowIf(isDisposed, this);
            if (held is null || !HaveSameRelays(held.Value.Station, station))
            {
                held?.Relays.Dispose();
                held = (new AlarmOutputs(station.Settings<OutputSettings>(), hardware, station.Sampling.Period, logger), station);
            }

            return held.Value.Relays;
        }
    }

    public void Dispose()
    {
        lock (gate)
        {
            isDisposed = true;
            held?.Relays.Dispose();
        }
    }

    private static bool HaveSameRelays(Station one, Station other)
    {
        IReadOnlyList<AlarmOutput> ones = one.Settings<OutputSettings>().Outputs;
        IReadOnlyList<AlarmOutput> others = other.Settings<OutputSettings>().Outputs;
        return one.Sampling.Period == other.Sampling.Period
            && ones.Count == others.Count
            && ones.Zip(others).All(pair => pair.First.SameAs(pair.Second));
    }
}
