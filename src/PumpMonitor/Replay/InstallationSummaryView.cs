using PumpMonitor.Engine.Frames;
using PumpMonitor.Engine.Values;
using PumpMonitor.Monitoring.Energy;
using PumpMonitor.Monitoring.FlowEstimation;
using PumpMonitor.Monitoring.Sets;
using PumpMonitor.Monitoring.Tanks;
using PumpMonitor.Monitoring.Wells;
using PumpMonitor.Reports.Summaries;
using PumpMonitor.Terminal;

namespace PumpMonitor.Replay;

/// <summary>Each well, tank and set of a replay on one line.</summary>
internal sealed class InstallationSummaryView(Station station, ReplaySummary summary, Page page)
{
    // A mean that leaves out more than this part of the time says little of the whole log.
    private const double MaxMissed = 0.25;

    private readonly Frame last = summary.Last!;

    public void Write()
    {
        (string, string)[] pressures = [("Pressure", "least, kPag"), ("Pressure", "greatest, kPag")];
        WriteTable(
            PartKind.Well,
            "Wells",
            [("Level", "least, m"), ("Level", "greatest, m"), ("Inflow", "mean, m³/h"), ("Inflow", "peak, m³/h"), ("Pumped", "m³")],
            well =>
            [
                .. Extremes(well, MeasuredValues.Level), Mean(well, WellValues.Inflow), Figures.Of(summary[well, WellValues.Inflow]?.Max),
                Total(well, WellValues.PumpedVolume, WellValues.Inflow),
            ]);
        WriteTable(
            PartKind.Tank,
            "Tanks",
            [.. pressures, ("Use", "mean, m³/h"), ("Pumped", "m³")],
            tank =>
            [
                .. Extremes(tank, MeasuredValues.GaugePressure), Mean(tank, TankValues.Use),
                Total(tank, TotalValues.EstimatedVolume, MeasuredValues.GaugePressure),
            ]);
        WriteTable(
            PartKind.Set,
            "Sets",
            [.. pressures, ("Pumps", "at most"), ("Flow", "mean, m³/h"), ("Power", "mean, kW"), ("Specific", "kWh/m³")],
            set =>
            [
                .. Extremes(set, MeasuredValues.GaugePressure), summary[set, SetValues.PumpsRunning] is { Max: >= 0 and var most } ? $"{most:F0}" : null,
                Mean(set, MeasuredValues.Flow) ?? Mean(set, EstimateValues.EstimatedFlow), Mean(set, MeasuredValues.Power),
                Mean(set, EnergyValues.SpecificEnergy),
            ]);
    }

    private void WriteTable(PartKind kind, string heading, (string, string)[] columns, Func<string, string?[]> cellsOf)
    {
        string[] parts = [.. last.Layout.Parts.Where(part => part.Kind == kind).Select(part => part.Name)];
        if (parts.Length > 0)
        {
            page.Heading(heading);
            page.Table([("", ""), .. columns], parts.Select(part => (string?[])[station.TitleOf(part), .. cellsOf(part)]));
        }
    }

    private string?[] Extremes(string part, ValueDefinition key) => [Figures.Of(summary[part, key]?.Min), Figures.Of(summary[part, key]?.Max)];

    private string? Mean(string part, ValueDefinition key)
    {
        if (summary[part, key] is not { Missed: <= MaxMissed } spread || Figures.Of(spread.Mean) is not { } figure)
        {
            return null;
        }

        bool restsOnEstimate = key != MeasuredValues.Power && last[part, MeasuredValues.Flow] is null;
        return spread.IsUncertain || restsOnEstimate || spread.Missed > PumpCautions.NoticeableMiss ? $"~{figure}" : figure;
    }

    // Both volumes are estimates. One of nothing, in a log too short to tell a flow, is left out.
    private string? Total(string part, ValueDefinition key, ValueDefinition source)
    {
        string mark = summary[part, source]?.Missed > PumpCautions.NoticeableMiss ? ">" : "~";
        return last[part, key]?.Value is > 0 and var volume ? mark + Figures.Of(volume) : null;
    }
}
