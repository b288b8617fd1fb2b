using PumpMonitor.Stations.Pumps;

namespace PumpMonitor.Monitoring.Coverage;

/// <summary>The wells, tanks and sets that a pump works for.</summary>
internal static class PumpSurroundings
{
    /// <summary>Whether it empties a wet well, or fills a pressure tank from a source that the file does not give. Such a pump is usually submerged.</summary>
    public static bool IsInWell(this StationPump pump) => pump is { Source.Well: not null } or { Source: null, Destination.Tank: not null };

    /// <summary>Whether this part is the pump's well, tank or set.</summary>
    public static bool IsServedBy(this Station station, string part, StationPump pump) =>
        part == pump.Source?.Well?.Name || part == pump.Destination?.Tank?.Name || part == station.SetOf(pump)?.Name;
}
