using PumpMonitor.Engine.Frames;
using PumpMonitor.Engine.Values;
using PumpMonitor.Monitoring.Baselines;
using PumpMonitor.Monitoring.Cavitation;
using PumpMonitor.Monitoring.Energy;
using PumpMonitor.Monitoring.FlowEstimation;
using PumpMonitor.Reports.Summaries;
using PumpMonitor.Stations.Pumps;
using PumpMonitor.Terminal;

namespace PumpMonitor.Replay;

/// <summary>What a log says of each pump's energy, its NPSH headroom, its changes since the baseline, and its estimated flows.</summary>
internal sealed class DiagnosisView(Station station, ReplaySummary summary, Page page)
{
    // In the order of their table's columns.
    private static readonly ValueDefinition[] Changes =
    [
        BaselineValues.HeadDeficit, BaselineValues.EfficiencyDeficit, BaselineValues.ExtraSuctionLoss, BaselineValues.ExtraDischargeLoss,
        BaselineValues.UnexplainedLoss, BaselineValues.ExtraLoss,
    ];

    private static readonly ValueDefinition[] MarginInMetres =
        [MarginLossValues.ToLevel, MarginLossValues.ToSuction, MarginLossValues.ToTemperature, MarginLossValues.ToFlow, HeadroomValues.LowestSafeLevel];

    private readonly Frame last = summary.Last!;

    public void Write()
    {
        WriteEnergy();
        WriteTable(
            "At the least NPSH margin",
            [("Lost to", "level, m"), ("Lost to", "suction, m"), ("Lost to", "temp., m"), ("Lost to", "flow, m"), ("Safe level", "above, m"),
                ("Safe flow", "under, m³/h"), ("Safe speed", "under, %")],
            station.Pumps.Select(pump => (pump.Name, AtLeastMargin(pump.Name))));
        WriteTable(
            "Against the baseline, as last seen in steady running",
            [("Head", "deficit, %"), ("Efficiency", "deficit, %"), ("Extra loss", "suction, m"), ("Extra loss", "discharge, m"), ("Unexplained", "loss, m"),
                ("Extra loss", "%")],
            last.Layout.Parts.Select(part => (part.Name, Changes.Select(key => Latest(part[key])).ToArray())));
        WriteEstimates();
    }

    private static string? Signed(double value, string digits) => double.IsNaN(value) ? null : value.ToString($"+{digits};-{digits};{digits}");

    private bool WriteTable(string heading, (string, string)[] columns, IEnumerable<(string Part, string?[] Cells)> rows, int textColumns = 1)
    {
        string?[][] filled =
            [.. rows.Where(row => row.Cells.Any(cell => cell is not null)).Select(row => (string?[])[station.TitleOf(row.Part), .. row.Cells])];
        if (filled.Length > 0)
        {
            page.Heading(heading);
            page.Table([("", ""), .. columns], filled, textColumns);
        }

        return filled.Length > 0;
    }

    private void WriteEnergy()
    {
        double Efficiency(StationPump pump) =>
            (summary[pump.Name, EfficiencyValues.WireToWater] ?? summary[pump.Name, EfficiencyValues.Efficiency])?.Mean ?? double.NaN;
        StationPump[] ranked = [.. station.Pumps.OrderByDescending(pump => double.MaxNumber(-1, Efficiency(pump)))];
        bool isRanking = ranked.Count(pump => Efficiency(pump) > 0) > 1;
        bool isShown = WriteTable(
            isRanking ? "Energy, from the most efficient pump to the least" : "Energy",
            [("Efficiency", "%"), ("Specific", "kWh/m³"), ("Time below", "preferred, %"), ("Time", "within, %"), ("Time", "above, %"),
                ("Lost off", "best, kWh")],
            ranked.Select(pump => (pump.Name, (string?[])[isRanking ? Figures.Of(Efficiency(pump)) : null, .. EnergyOf(pump.Name)])));
        if (isShown && ranked.Any(pump => last[pump.Name, EnergyValues.PreferredHours] is not null))
        {
            page.Line("The preferred flow is 70 to 120 % of the best. What is lost is by the curve's efficiency, so it leaves out wear.", Page.Dim);
        }
    }

    private string?[] EnergyOf(string pump)
    {
        double? hours = last[pump, TotalValues.RunHours]?.Value is > 0 and var ran ? ran : null;
        string? Share(ValueDefinition key) => (100 * last[pump, key]?.Value / hours)?.ToString("F0");
        string? specific = Figures.Of(summary[pump, EnergyValues.SpecificEnergy]?.Mean);
        return
        [
            specific is not null && last[pump, EstimateValues.EstimatedFlow] is not null ? $"~{specific}" : specific,
            Share(EnergyValues.BelowPreferredHours), Share(EnergyValues.PreferredHours), Share(EnergyValues.AbovePreferredHours),
            hours is null ? null : Figures.Of(last[pump, EnergyValues.OffBepEnergy]?.Value),
        ];
    }

    private string?[] AtLeastMargin(string pump)
    {
        Frame? worst = summary[pump, NpshValues.Margin]?.MinIn;
        double? Number(ValueDefinition key) => worst?[pump, key] is { IsUsable: true } value ? value.Value : null;
        return
        [
            .. MarginInMetres.Select(key => Number(key) is { } metres ? $"{Math.Round(metres, 2) + 0.0:F2}" : null),
            Figures.Of(Number(HeadroomValues.HighestSafeFlow)), Figures.Of(Number(HeadroomValues.HighestSafeSpeed)),
        ];
    }

    private string? Latest(Field? field)
    {
        if (field is null || summary[field].LatestIn is not { } frame)
        {
            return null;
        }

        string uncertainty = frame.UncertaintyOf(field) is { } halfWidth ? $" ± {halfWidth:0.0}" : "";
        TimeSpan ago = last.Time.Utc - frame.Time.Utc;
        string when = ago.TotalMinutes >= 1 ? $", {Figures.Of(ago)} ago" : "";
        return Signed(frame[field].Value, "0.0") + uncertainty + when;
    }

    private void WriteEstimates()
    {
        WriteTable(
            "Estimated flow against the meter, in steady running",
            [("From", ""), ("Mean error", "%"), ("RMS error", "%"), ("No estimate", "% of rows")],
            summary.EstimateChecks.Where(check => check.Rows > 0).Select(check => (check.Estimate.Part, (string?[])
                [check.Source, Signed(100 * check.MeanError, "0.0"), $"{100 * check.RmsError:F1}", $"{100 * check.Missed:F0}"])),
            textColumns: 2);
    }
}
