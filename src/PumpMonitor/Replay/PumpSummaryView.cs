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
            "all", Figures.Of(SumOfAll(TotalValues.RunHours)), SumOfAll(TotalValues.Starts)?.ToString("N0"),
            Figures.Of(Whole(station.Pumps.Select(station.LeadOf), station.SharingFlowWith, pump => pump.Flow, TotalValues.Volume, MeasuredValues.Flow)),
            Figures.Of(Whole(station.Pumps, station.SharingPowerWith, pump => pump.ElectricalPower, TotalValues.Energy, MeasuredValues.Power)),
            null, null, null, null, null, null,
        ];
        string?[][] rows = [.. station.Pumps.Select(Row)];
        page.Heading("Pumps");
        if (rows.All(row => row.Skip(1).All(cell => cell is null)))
        {
            page.Line($"Nothing tells which of {Words.List(rows.Select(row => row[0]!), "and")} runs, so they have no figures of their own.");
            return;
        }

        page.Table(
            [
                ("", ""), ("Ran", "h"), ("Starts", ""), ("Pumped", "m³"), ("Energy", "kWh"), ("Flow", "m³/h"), ("Predicted", "m³/h"), ("Head", "m"),
                ("Shaft eff.", "%"), ("Wire eff.", "%"), ("NPSH margin", "least, m"),
            ],
            rows.Concat(station.Pumps.Count > 1 ? [all] : []));
        page.Line("Flow, head and efficiency are means while running.", Page.Dim);
        string[] lifts =
        [
            .. from pump in station.Pumps
               where pump is { IsHeadMeasured: false, Destination.Pipes.Count: 0 } && last[pump.Name, DutyValues.Head] is not null
               select station.TitleOf(pump.Name),
        ];
        if (lifts.Length > 0)
        {
            string which = lifts.Length == station.Pumps.Count ? "" : $" of {Words.List(lifts, "and")}";
            page.Line($"With no discharge gauge or pipes, the head{which} leaves out friction, so true efficiency is higher.", Page.Dim);
        }

        // An estimate has gaps in sound running, so they are no caution.
        foreach (StationPump pump in station.Pumps.Where(pump => Misses(pump.Name, EstimateValues.EstimatedFlow)))
        {
            double missed = summary[pump.Name, EstimateValues.EstimatedFlow]!.Missed;
            page.Line($"The flow of {station.TitleOf(pump.Name)} could not be estimated for {missed:P0} of the time, which its mean leaves out.", Page.Dim);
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
            station.TitleOf(pump.Name), Summed(TotalValues.RunHours, Misses(pump.Name, RunningValues.Running)),
            Total(pump.Name, TotalValues.Starts)?.ToString("N0"),
            Summed(TotalValues.Volume, Misses(pump.Name, MeasuredValues.Flow)) ?? EstimatedVolume(pump.Name),
            Summed(TotalValues.Energy, station.SharingPowerWith(pump).Count > 1 || Misses(pump.ElectricalPower?.Name, MeasuredValues.Power)),
            Mean(EstimateValues.EstimatedFlow) is { } estimate ? $"~{estimate}" : Mean(MeasuredValues.Flow),
            pump.Flow is null ? Mean(PredictedDutyValues.Flow) : null,
            Mean(DutyValues.Head), Mean(EfficiencyValues.Efficiency, 2), Mean(EfficiencyValues.WireToWater, 2),
            summary[pump.Name, NpshValues.Margin] is { Min: not double.NaN } margin
                ? $"{(margin.MinIn![pump.Name, NpshValues.Margin]!.Value.Status == Status.Uncertain ? "~" : "")}{margin.Min:F2}"
                : null,
        ];
    }

    private string? EstimatedVolume(string pump) => Total(pump, TotalValues.EstimatedVolume) is > 0 and var volume
        ? (Misses(pump, EstimateValues.EstimatedFlow) ? ">" : "~") + Figures.Of(volume)
        : null;

    // A sum that leaves a pump out would pass for that of all.
    private double? SumOfAll(ValueDefinition key) =>
        station.Pumps.All(pump => Total(pump.Name, key) is not null) ? station.Pumps.Sum(pump => Total(pump.Name, key)) : null;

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
