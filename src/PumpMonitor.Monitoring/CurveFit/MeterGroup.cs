using PumpMonitor.Stations.Pumps;

namespace PumpMonitor.Monitoring.CurveFit;

/// <summary>A flow meter, and the pumps whose flows add up to its reading.</summary>
/// <param name="Meter">The name of a meter or a flow sensor.</param>
internal sealed record MeterGroup(string Meter, IReadOnlyList<StationPump> Pumps)
{
    public static IEnumerable<MeterGroup> AllOf(Station station)
    {
        foreach (StationPump pump in station.Pumps)
        {
            StationPump lead = station.LeadOf(pump);
            IReadOnlyList<StationPump> sharing = station.SharingFlowWith(lead);
            if (lead.Flow?.Name is not { } meter)
            {
                continue;
            }

            // Each pump of a series carries the whole of its meter's flow.
            if (sharing.Count == 1)
            {
                yield return new MeterGroup(meter, [pump]);
            }
            else if (sharing[0] == pump)
            {
                yield return new MeterGroup(meter, sharing);
            }
        }
    }
}
