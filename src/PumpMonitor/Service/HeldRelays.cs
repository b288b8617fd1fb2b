using Microsoft.Extensions.Logging;
using PumpMonitor.Outputs.Relays;
using PumpMonitor.Sensors.Buses;

namespace PumpMonitor.Service;

/// <summary>Holds the lamps and relays through a reload. A fail-safe relay that dropped for a moment would call someone out.</summary>
internal sealed class HeldRelays(ILogger logger) : IDisposable
{
    private (AlarmOutputs Relays, Station Station)? held;

    /// <summary>The same ones as before, unless the station's outputs or its sampling rate have changed.</summary>
    public AlarmOutputs For(Station station, IHardware hardware)
    {
        if (held is not var (_, earlier) || !HaveSameOutputs(earlier, station))
        {
            Dispose();
            held = (new AlarmOutputs(station.Settings<OutputSettings>(), hardware, station.Sampling.Period, logger), station);
        }

        return held.Value.Relays;
    }

    public void Dispose() => held?.Relays.Dispose();

    private static bool HaveSameOutputs(Station one, Station other) => one.Sampling.Period == other.Sampling.Period
        && one.Settings<OutputSettings>().Outputs.SequenceEqual(
            other.Settings<OutputSettings>().Outputs, EqualityComparer<AlarmOutput>.Create((a, b) => a!.SameAs(b!)));
}
