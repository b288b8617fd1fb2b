using PumpMonitor.Stations.Pumps;

namespace PumpMonitor.Stations.Sets;

/// <summary>Pumps that share one job, side by side.</summary>
/// <param name="Holds">The gauge pressure that their drives hold at the discharge; null for a plain group.</param>
public sealed record StationSet(string Name, IReadOnlyList<StationPump> Pumps, double? Holds);
