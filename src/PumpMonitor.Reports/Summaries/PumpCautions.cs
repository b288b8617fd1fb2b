using PumpMonitor.Engine.Frames;
using PumpMonitor.Engine.Values;
using PumpMonitor.Monitoring.Baselines;
using PumpMonitor.Monitoring.Cavitation;
using PumpMonitor.Monitoring.Duty;
using PumpMonitor.Monitoring.Energy;
using PumpMonitor.Monitoring.Health;
using PumpMonitor.Stations.Pumps;

namespace PumpMonitor.Reports.Summaries;

/// <summary>What a pump's totals and alarms in a log would hide, in whole sentences.</summary>
public static class PumpCautions
{
    public const double NoticeableMiss = 0.02;

    private const double NoticeableWhileStopped = 0.2;

    public static IEnumerable<string> Of(ReplaySummary summary, StationPump stationPump)
    {
        (Frame last, string pump) = (summary.Last!, stationPump.Name);
        string title = summary.Monitor!.Station.TitleOf(pump);
        Spread? flow = summary[pump, MeasuredValues.Flow], margin = summary[pump, NpshValues.Margin];
        if (flow?.Missed > NoticeableMiss)
        {
            yield return $"The flow of {title} is not known for {flow.Missed:P0} of the time, which its volume leaves out.";
        }

        if (margin?.Missed > NoticeableMiss)
        {
            yield return $"Cavitation of {title} could not be judged for {margin.Missed:P0} of the time.";
        }

        if (margin?.Min < 0 && summary.Alarms.All(alarm => alarm.First.Part != pump || alarm.First.Definition != CavitationAlarms.Cavitation))
        {
            yield return $"The NPSH margin of {title} fell to {margin.Min:F2} m with no cavitation alarm, since a dip must last to raise one.";
        }

        // The ends of a short log weigh much, so the flow while stopped must be a good part of the whole.
        if (last[pump, TotalValues.Volume]?.Value is > 0 and var volume && flow is { Missed: 0 } && flow.Integral / 3600 < NoticeableWhileStopped * volume
            && last.Seq > 10)
        {
            yield return $"Most of the volume of {title} passed while it counts as stopped. Check what tells that it runs, with 'pumpmonitor check'.";
        }

        // A head from levels leaves out throttling and unknown friction.
        if (stationPump.IsHeadMeasured && summary[pump, BaselineValues.HeadDeficit]?.LatestIn is null
            && summary[pump, DutyValues.Head] is { Missed: < NoticeableMiss } head
            && summary[pump, DutyValues.CurveHead] is { Missed: < NoticeableMiss } curve
            && head.Mean < (1 - PumpHealth.HeadAllowance(stationPump)) * curve.Mean)
        {
            yield return $"The mean head of {title} is {1 - (head.Mean / curve.Mean):P0} under its curve's.";
        }
    }
}
