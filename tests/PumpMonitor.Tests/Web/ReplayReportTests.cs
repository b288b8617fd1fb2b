using System.Text.Json.Nodes;
using System.Text.RegularExpressions;

namespace PumpMonitor.Tests.Web;

public sealed class ReplayReportTests(Browser browser) : IClassFixture<Browser>, IDisposable
{
    private readonly Folder folder = new();

    public void Dispose() => folder.Dispose();

    [Theory]
    [InlineData(Browser.Phone)]
    [InlineData(Browser.Desktop)]
    public async Task The_sample_log_becomes_one_file_with_its_curves_trends_and_alarms(int width)
    {
        string report = Report(Folder.InRepository("hardware/field-station/station.yaml"), Folder.InRepository("hardware/field-station/sample-log.csv"));
        await using Tab tab = await browser.OpenAsync(new Uri(report), width);

        await tab.ShowsAsync(".verdict.critical", "p1 is cavitating");
        await tab.HasAsync(".duty .plot :is(.curve.pump, .curve.system, .point)", 3);

        // The least margin of the summary on the terminal.
        await tab.ShowsAsync(".npsh", "Margin −0.54 m");
        await tab.HasAsync(".trend[aria-label='Trend of NPSH, m'] canvas", 1);
        await tab.LookAsync("report");

        await tab.ChooseAsync("Units", "us");
        await tab.HasAsync(".trend[aria-label='Trend of NPSH, ft'] canvas", 1);
    }

    // Each log has ten cycles of 300 s, and its pump runs in the last 100 s of each.
    [Theory]
    [InlineData("lift-station", "level,p1_amps,p2_amps", 0.3, 0.6, "3.7,0", "0,0", "Wet well: Level, m")]
    [InlineData("house-well", "pressure,power", 60, 40, "950", "0", "Pressure tank: Gauge pressure, psig")]
    [InlineData("booster-set", "outlet,inlet,p1_hz,p1_kw,p2_hz,p2_kw", 5.1, 4.8, "1.5,45,1.3,0,0", "1.5,0,0,0,0", "Booster: Gauge pressure, barg")]
    public async Task A_report_shows_each_run_under_the_level_or_pressure(
        string template, string columns, double atStop, double atStart, string running, string stopped, string chart)
    {
        string Row(int second)
        {
            int intoCycle = second % 300;
            double towardsStart = intoCycle < 200 ? intoCycle / 200.0 : (300 - intoCycle) / 100.0;
            return $"{second},{atStop + (towardsStart * (atStart - atStop))},{(intoCycle < 200 ? stopped : running)}\n";
        }

        string log = folder.Write("l.csv", $"time [s],{columns}\n{string.Concat(Enumerable.Range(0, 750).Select(row => Row(4 * row)))}");
        await using Tab tab = await browser.OpenAsync(new Uri(Report(folder.Write("s.yaml", StationFiles.BuiltIn(template)), log)));

        await tab.HasAsync($".trend[aria-label='Trend of {chart}'] .lane:first-child .ran[height='14']", 10);
        await tab.HasAsync(".lane:not(:first-child) .ran", 0);
        await tab.LookAsync($"report-{template}");
    }

    [Fact]
    public async Task Hostile_names_stay_text_in_a_report_of_a_log_with_no_times()
    {
        await using Tab tab =
            await browser.OpenAsync(new Uri(Report(folder.Write("s.yaml", Sites.Hostile), folder.Write("<img src=x>.csv", "constructor\n5\n6\n7\n"))));

        await tab.ShowsAsync("h1", Sites.HostileName);
        await tab.ShowsAsync("header", "<img src=x>.csv · 0:00:00 to 0:00:02");
        await tab.ShowsAsync(".verdict", "__proto__ is not watched for cavitation");
        await tab.HasAsync("img", 0);
        await tab.LookAsync("report-hostile");
    }

    [Fact]
    public async Task A_log_with_no_alarm_gets_no_tick_over_a_dip_or_a_gap()
    {
        IEnumerable<string> rows = Enumerable.Range(0, 5000).Select(row => $"{(row < 4000 ? row : row + 3600)},{(row == 2000 ? -6 : -1)},10,50\n");
        string log = folder.Write("l.csv", $"time [s],level,q,drive\n{string.Concat(rows)}");
        await using Tab tab = await browser.OpenAsync(new Uri(Report(folder.Write("s.yaml", Yaml.Of(Engine.Booster.Well)), log)));

        await tab.ShowsAsync(".verdict.unknown", "The NPSH margin of p fell to -1.00 m");
        await tab.ShowsAsync(".verdict.unknown", "in 1 gap");
        await tab.LookAsync("report-dip");
    }

    [Fact]
    public void A_long_log_keeps_its_peaks_its_gap_and_its_alarms_in_a_bounded_file()
    {
        // The flow drops for 5 s in every 100, and the logger is off for the 10 000 s after row 50 000.
        DateTime start = new(2026, 3, 1);
        IEnumerable<string> rows = Enumerable.Range(0, 100_000).Select(i =>
            $"{start.AddSeconds(i < 50_000 ? i : i + 10_000):s},{(i == 31_337 ? 59 : i == 77_777 ? -2 : i % 100 >= 95 ? 5 : 30)}");
        string report = Report(folder.Write("s.yaml", Yaml.Of(Well.Sections)), folder.Write("log.csv", $"time,q\n{string.Join('\n', rows)}\n"));

        JsonNode data = JsonNode.Parse(Regex.Match(File.ReadAllText(report), "id=\"data\">(.*)</script>").Groups[1].Value)!;
        JsonNode flow = data["trend"]!["series"]!["p.flow_m3_h"]!;
        Assert.Equal((-2, 59), (flow["min"].Numbers().Min(), flow["max"].Numbers().Max()));
        Assert.InRange(flow["mean"].Numbers().Length, 500, 1001);
        Assert.Single(flow["mean"].Numbers(), mean => mean is null);
        Assert.Equal((1000, 200), ((int)data["alarms"]![0]!["raises"]!, data["trend"]!["alarms"]!.AsArray().Count));
        Assert.InRange(new FileInfo(report).Length, 0, 250_000);
    }

    [Theory]
    [InlineData("log.csv", "must end in .html")]
    [InlineData("nowhere/report.html", "does not exist")]
    public void A_report_that_cannot_be_written_is_refused_before_the_replay(string report, string reason) =>
        Cli.Run("replay", folder.Write("s.yaml", Yaml.Of(Well.Sections)), folder.Write("log.csv", "q\n1\n"), "--report", folder[report]).RefusedWith(reason);

    [Fact]
    public void A_log_with_no_rows_gives_no_report()
    {
        Cli.Run("replay", folder.Write("s.yaml", Yaml.Of(Well.Sections)), folder.Write("log.csv", "q\n"), "--report", folder["r.html"]).RefusedWith("log.csv");

        Assert.False(File.Exists(folder["r.html"]));
    }

    private string Report(string station, string log)
    {
        Cli.Run("replay", station, log, "--report", folder["report.html"]).Succeeded();
        return folder["report.html"];
    }
}
