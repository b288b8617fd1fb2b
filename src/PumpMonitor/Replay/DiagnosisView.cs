using PumpMonitor.Engine.Frames;
using PumpMonitor.Logs.Summaries;
using PumpMonitor.Stations.Pumps;
using PumpMonitor.Terminal;

namespace PumpMonitor.Replay;

/// <summary>What a log says of each pump's energy, its NPSH headroom, its changes since the baseline, and its estimated flows.</summary>
internal sealed class DiagnosisView(Station station, ReplaySummary summary, Page page)
{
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
            last.Layout.Parts.Select(part => (part.Name, Keys.Changes.Select(key => Latest(part[key])).ToArray())));
        WriteEstimates();
    }

    private static string? Signed(double value, string digits) => double.IsNaN(value) ? null : value.ToString($"+{digits};-{digits};{digits}");

    private bool WriteTable(string heading, (string, string)[] columns, IEnumerable<(string Part, string?[] Cells)> rows, int textColumns = 1)
    {
        string?[][] filled = [.. rows.Where(row => row.Cells.Any(cell => cell is not null)).Select(row => (string?[])[row.Part, .. row.Cells])];
        if (filled.Length > 0)
        {
            page.Heading(heading);
            page.Table([("", ""), .. columns], filled, textColumns);
        }

        return filled.Length > 0;
    }

    private void WriteEnergy()
    {
        double Efficiency(StationPump pump) => (summary[pump.Name, Keys.WireToWater] ?? summary[pump.Name, Keys.Efficiency])?.Mean ?? double.NaN;
        StationPump[] ranked = [.. station.Pumps.OrderByDescending(pump => double.MaxNumber(-1, Efficiency(pump)))];
        bool isRanking = ranked.Count(pump => Efficiency(pump) > 0) > 1;
        bool isShown = WriteTable(
            isRanking ? "Energy, from the most efficient pump to the least" : "Energy",
            [("Efficiency", "%"), ("Specific", "kWh/m³"), ("Time below", "preferred, %"), ("Time", "within, %"), ("Time", "above, %"),
                ("Lost off", "best, kWh")],
            ranked.Select(pump => (pump.Name, (string?[])[isRanking ? Figures.Of(Efficiency(pump)) : null, .. EnergyOf(pump.Name)])));
        if (isShown && ranked.Any(pump => last[pump.Name, Keys.PreferredHours] is not null))
        {
            page.Line("The preferred flow is 70 to 120 % of the best. What is lost is by the curve's efficiency, so it leaves out wear.", Page.Dim);
        }
    }

    private string?[] EnergyOf(string pump)
    {
        double? hours = last[pump, Keys.RunHours]?.Value is > 0 and var ran ? ran : null;
        string? Share(ValueDefinition key) => (100 * last[pump, key]?.Value / hours)?.ToString("F0");
        string? specific = Figures.Of(summary[pump, Keys.SpecificEnergy]?.Mean);
        return
        [
            specific is not null && last[pump, Keys.EstimatedFlow] is not null ? $"~{specific}" : specific,
            Share(Keys.BelowPreferredHours), Share(Keys.PreferredHours), Share(Keys.AbovePreferredHours),
            hours is null ? null : Figures.Of(last[pump, Keys.OffBepEnergy]?.Value),
        ];
    }

    private string?[] AtLeastMargin(string pump)
    {
        Frame? worst = summary[pump, Keys.NpshMargin]?.MinIn;
        double? Number(ValueDefinition key) => worst?[pump, key] is { IsUsable: true } value ? value.Value : null;
        return
        [
            .. ((ValueDefinition[])[Keys.LostToLevel, Keys.LostToSuction, Keys.LostToTemperature, Keys.LostToFlow, Keys.LowestSafeLevel])
                .Select(key => (Math.Round(Number(key) ?? double.NaN, 2) + 0.0) is var metres && double.IsNaN(metres) ? null : $"{metres:F2}"),
            Figures.Of(Number(Keys.HighestSafeFlow)), Figures.Of(Number(Keys.HighestSafeSpeed)),
        ];
    }

    private string? Latest(Field? field) => field is not null && summary[field].LatestIn is { } frame
        ? $"{Signed(frame[field].Value, "0.0")}{(frame.UncertaintyOf(field) is { } halfWidth ? $" ± {halfWidth:0.0}" : "")}"
            + (last.Time.Utc - frame.Time.Utc is { TotalMinutes: >= 1 } ago ? $", {Figures.Of(ago)} ago" : "")
        : null;

    private void WriteEstimates()
    {
        static string Method(ValueDefinition key) => key == Keys.PredictedFlow ? "prediction" : key.Key.Split('_')[2];
        WriteTable(
            "Estimated flow against the meter, in steady running",
            [("From", ""), ("Mean error", "%"), ("RMS error", "%"), ("No estimate", "% of rows")],
            summary.EstimateChecks.Where(check => check.Rows > 0).Select(check => (check.Estimate.Part, (string?[])
                [Method(check.Estimate.Definition), Signed(100 * check.MeanError, "0.0"), $"{100 * check.RmsError:F1}", $"{100 * check.Missed:F0}"])),
            textColumns: 2);
    }
}
