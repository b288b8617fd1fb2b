using PumpMonitor.Engine.Frames;
using PumpMonitor.Engine.Values;
using PumpMonitor.Monitoring.Cavitation;
using PumpMonitor.Monitoring.Duty;
using PumpMonitor.Monitoring.Energy;
using PumpMonitor.Monitoring.FlowEstimation;
using PumpMonitor.Monitoring.Running;
using PumpMonitor.Reports.Summaries;
using PumpMonitor.Stations.Pumps;
using PumpMonitor.Stations.Text;
using PumpMonitor.Terminal;

namespace PumpMonitor.Replay;

/// <summary>Each pump of a replay on one line, and what those numbers leave out.</summary>
internal sealed class PumpSummaryView(Station station, ReplaySummary summary, Page page)
{
    private readonly Frame last = summary.Last!;

    public void Write()
    {
        if (station.Pumps.Count == 0)
        {
            return;
        }

        string?[] all =
        [
            "all", Figures.Of(station.Pumps.Sum(pump => Total(pump.Name, TotalValues.RunHours))),
            $"{station.Pumps.Sum(pump => Total(pump.Name, TotalValues.Starts)):N0}",
            Figures.Of(Whole(station.Pumps.Select(station.LeadOf), station.SharingFlowWith, pump => pump.Flow, TotalValues.Volume, MeasuredValues.Flow)),
            Figures.Of(Whole(station.Pumps, station.SharingPowerWith, pump => pump.ElectricalPower, TotalValues.Energy, MeasuredValues.Power)),
            null, null, null, null, null, null,
        ];
        page.Heading("Pumps");
        page.Table(
            [
                ("", ""), ("Ran", "h"), ("Starts", ""), ("Pumped", "m³"), ("Energy", "kWh"), ("Flow", "m³/h"), ("Predicted", "m³/h"), ("Head", "m"),
                ("Shaft eff.", "%"), ("Wire eff.", "%"), ("NPSH margin", "least, m"),
            ],
            station.Pumps.Select(Row).Concat(station.Pumps.Count > 1 ? [all] : []));
        page.Line("Flow, head and efficiency are means while running.", Page.Dim);
        if (station.Pumps.Where(pump => pump is { Discharge: null, Destination.Pipes.Count: 0 }).Select(pump => pump.Name).ToArray() is [_, ..] lifts)
        {
            string which = lifts.Length == station.Pumps.Count ? "" : $" of {Words.List(lifts, "and")}";
            page.Line($"With no discharge gauge or pipes, the head{which} leaves out friction, so true efficiency is higher.", Page.Dim);
        }

        foreach (string caution in station.Pumps.SelectMany(pump => PumpCautions.Of(summary, pump)))
        {
            page.Line(caution, Page.Warning);
        }
    }

    private string?[] Row(StationPump pump)
    {
        string? Mean(ValueDefinition key, int digits = 3) => Figures.Of(summary[pump.Name, key]?.Mean, digits);
        string? Summed(ValueDefinition key, bool isPartial) => Figures.Of(Total(pump.Name, key)) is { } figure ? (isPartial ? ">" : "") + figure : null;
        return
        [
            pump.Name, Summed(TotalValues.RunHours, Misses(pump.Name, RunningValues.Running)), $"{Total(pump.Name, TotalValues.Starts):N0}",
            Summed(TotalValues.Volume, Misses(pump.Name, MeasuredValues.Flow)),
            Summed(TotalValues.Energy, station.SharingPowerWith(pump).Count > 1 || Misses(pump.ElectricalPower?.Name, MeasuredValues.Power)),
            Mean(EstimateValues.EstimatedFlow) is { } estimate ? $"~{estimate}" : Mean(MeasuredValues.Flow),
            pump.Flow is null ? Mean(PredictedDutyValues.Flow) : null,
            Mean(DutyValues.Head), Mean(EfficiencyValues.Efficiency, 2), Mean(EfficiencyValues.WireToWater, 2),
            summary[pump.Name, NpshValues.Margin] is { Min: not double.NaN } margin
                ? $"{(margin.MinIn![pump.Name, NpshValues.Margin]!.Value.Status == Status.Uncertain ? "~" : "")}{margin.Min:F2}"
                : null,
        ];
    }

    // A meter that several pumps share counts once, and whole.
    private double? Whole(
        IEnumerable<StationPump> pumps,
        Func<StationPump, IReadOnlyList<StationPump>> sharing,
        Func<StationPump, Measured?> meter,
        ValueDefinition total,
        ValueDefinition rate)
    {
        double?[] parts =
        [
            .. pumps.DistinctBy(pump => sharing(pump)[0]).Select(pump => sharing(pump).Count == 1
                ? Total(pump.Name, total)
                : Total(meter(pump)!.Name!, total) ?? summary[meter(pump)!.Name, rate]?.Integral / 3600),
        ];
        return parts.Contains(null) ? null : parts.Sum();
    }

    private bool Misses(string? part, ValueDefinition key) => summary[part, key]?.Missed > PumpCautions.NoticeableMiss;

    private double? Total(string part, ValueDefinition key) => last[part, key]?.Value;
}
