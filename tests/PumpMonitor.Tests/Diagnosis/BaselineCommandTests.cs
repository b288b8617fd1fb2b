using PumpMonitor.Demo;
using PumpMonitor.Service;
using PumpMonitor.Stations.Baselines;
using PumpMonitor.Storage.Folder;

namespace PumpMonitor.Tests.Diagnosis;

public sealed class BaselineCommandTests : IDisposable
{
    // As the first release wrote it. It must open in every later one.
    private const string VersionOne = """
        # Written by 'pumpmonitor baseline': mean readings in steady running.
        version: 1
        parts:
          'gone':
            - from: 2026-02-01T08:00:00Z
              steady_for: 45 s
              readings: { 'float': '1 on/off' }
          'p':
            - from: 2026-03-01T08:00:30Z
              steady_for: 90 s
              readings: { 'level': '0 m', 'q': '10 l/s', 'drive': '50 Hz', 'inlet': '-10 kPag', 'outlet': '280 kPag', 'shaft': '4.3 kW' }

        """;

    private static readonly double[] Worn = [2.9, 10, 50, 19, 280, 4.3];

    private readonly Folder folder = new();
    private readonly string station;

    public BaselineCommandTests() => station = folder.Write("station.yaml", Yaml.Of(Gauged.Sections));

    private string Stored => folder[$"test-data/{BaselineFile.Name}"];

    public void Dispose() => folder.Dispose();

    [Fact]
    public void A_baseline_from_the_sound_part_of_a_log_shows_the_wear_in_the_rest()
    {
        string log = Log((200, Gauged.Sound), (400, Worn));
        Cli learned = Cli.Run("baseline", station, "--log", log, "--to", "2026-03-01T08:03:20").Succeeded(),
            replay = Cli.Run("replay", station, log).Succeeded();

        Assert.Matches(@"p 2026-03-01 08:00 2 min (4[5-9]|5[01]) s 100 36.0 29.0 -3.3 67 4.00", learned.Prose);
        Assert.Contains("Comparing with", replay.Error);
        Assert.Matches(@"p/pump_wear warning .* p/efficiency_loss warning .* p makes 10\.0 ± 1\.\d+ % less head", replay.Prose);
        Assert.Matches(@"Against the baseline.* p \+10\.0 ± 1\.\d \+10\.0 ± ", replay.Prose);
        Assert.Contains("No alarms", Cli.Run("replay", station, log, "--baseline", "off").Succeeded().Output);
    }

    [Fact]
    public void What_was_learned_is_never_overwritten_unasked()
    {
        Cli.Run("baseline", station, "--log", Log((200, Gauged.Sound))).Succeeded();
        string worn = Log((200, Worn));

        Cli.Run("baseline", station, "--log", worn).RefusedWith("already", "--add", "--replace");
        Assert.Contains("more than 8 % off its curve", Cli.Run("baseline", station, "--log", worn, "--add").Succeeded().Prose);
        Assert.Equal(2, BaselineFile.Load(Stored)["p"].Count);
        Assert.Equal(1, Cli.Run("baseline", station, "--log", Log((200, Gauged.Stopped)), "--replace").ExitCode);
        Assert.Equal(2, BaselineFile.Load(Stored)["p"].Count);
        Cli.Run("baseline", station, "--log", Log((200, Worn)), "--replace").Succeeded();
        Assert.Equal(19, Assert.Single(BaselineFile.Load(Stored)["p"]).Readings["inlet"].Number, 1e-6);
        Cli.Run("baseline", station, "--clear").Succeeded();
        Assert.Contains("has no baseline", Cli.Run("baseline", station, "--show").Succeeded().Output);
    }

    [Theory]
    [InlineData(0, 0, 0, "p is stopped")]
    [InlineData(10, 50, -52, "p is short of NPSH")]
    [InlineData(1, 50, 0, "p delivers too little")]
    public void Running_that_is_no_reference_is_refused_with_the_reason(double litres, double hertz, double inlet, string reason)
    {
        Cli refused = Cli.Run("baseline", station, "--log", Log((200, [0, litres, hertz, inlet, 280, 4.3])));

        Assert.Equal((1, false), (refused.ExitCode, File.Exists(Stored)));
        Assert.Contains(reason, refused.Error);
    }

    [Theory]
    [InlineData("--add --replace", "only one of")]
    [InlineData("--for 5s", "from 70s")]
    [InlineData("--from 2h", "part of a --log")]
    [InlineData("--only pp", "Write p.")]
    [InlineData("--show --for 5min", "learn nothing")]
    public void Wrong_usage_is_refused(string arguments, string message) => Cli.Run(["baseline", station, .. arguments.Split(' ')]).RefusedWith(message);

    [Fact]
    public void A_baseline_that_no_longer_fits_the_station_says_what_is_lost()
    {
        string renamed = folder.Write("old.yaml", VersionOne.Replace("'outlet'", "'delivery'"));
        string said = Cli.Run("replay", station, Log((5, Gauged.Sound)), "--baseline", renamed).Succeeded().Error;

        Assert.Contains(
            "gives no head_deficit_pct, efficiency_deficit_pct or extra_discharge_loss_m, so their alarms are off (it holds no reading of 'outlet'", said);
        Assert.Contains("The baseline of 'gone' is not used", said);
    }

    [Fact]
    public void The_first_format_opens_and_is_written_back_whole()
    {
        Baseline baseline = BaselineFile.Load(folder.Write("old.yaml", VersionOne));
        Rig rig = new(Gauged.Sections);
        rig.Engine.Use(baseline);
        BaselineFile.Save(baseline, folder["new.yaml"]);

        Assert.Contains("p/pump_wear", rig.Hold(400, Worn).Active());
        Assert.Equal(VersionOne, File.ReadAllText(folder["new.yaml"]));
    }

    [Fact]
    public void The_second_format_adds_the_scatter_and_is_written_back_whole()
    {
        string versionTwo = VersionOne.Replace("version: 1", "version: 2")
            + "      scatter: { 'head_deficit_pct': '1.5 %', 'extra_suction_loss_m': '0.2 m' }\n";
        Baseline baseline = BaselineFile.Load(folder.Write("old.yaml", versionTwo));
        BaselineFile.Save(baseline, folder["new.yaml"]);

        Assert.Equal(0.015, baseline["p"][0].ScatterOf("head_deficit_pct"), 1e-12);
        Assert.Equal(0.2, baseline["p"][0].ScatterOf("extra_suction_loss_m"));
        Assert.Equal(versionTwo, File.ReadAllText(folder["new.yaml"]));
    }

    [Theory]
    [InlineData("-1 %")]
    [InlineData("1 m")]
    public void A_wrong_scatter_is_refused_at_its_line(string scatter)
    {
        folder.Write(BaselineFile.Name, VersionOne.Replace("version: 1", "version: 2") + $"      scatter: {{ head_deficit_pct: {scatter} }}\n");

        Cli.Run("baseline", station, "--show", "--data-dir", folder.Path).RefusedWith($"{BaselineFile.Name}:12:");
    }

    [Fact]
    public async Task A_damaged_file_is_named_and_kept_and_the_service_runs_on_with_an_alarm()
    {
        string damaged = VersionOne.Replace("10 l/s", "10 litres of"), path = folder.Write(BaselineFile.Name, damaged);
        using Live live = new(Yaml.Station(Gauged.Sections));
        new ServiceRequests(new Target(live.Station, new DataFolder(folder.Path), "steady"), live.Service, live.Log.For<ServiceRequests>())
            .LoadCommissioning();

        Assert.Contains("monitor/data_loss", (await live.RunAsync(2)).Alarms);
        Cli.Run("baseline", station, "--show", "--data-dir", folder.Path).RefusedWith($"{BaselineFile.Name}:11:");
        Assert.Equal(damaged, await File.ReadAllTextAsync(path, TestContext.Current.CancellationToken));
    }

    [Fact]
    public async Task The_demo_comes_with_a_baseline_that_tells_its_burst()
    {
        using Live live = new(Yaml.BuiltIn("field-station"), "burst");
        DemoBaseline.LearnIfMissing(new Target(live.Station, new DataFolder(folder.Path), "burst"), DateTimeOffset.UnixEpoch);
        live.Service.Use(BaselineFile.In(folder.Path));

        Assert.Contains("p1/pipe_burst", (await live.RunAsync(120)).Alarms);
    }

    // 4 and 8 kW for 36 m³/h against 20 m: 2 kW in the liquid.
    [Fact]
    public void A_replay_ranks_the_pumps_by_efficiency()
    {
        string two = folder.Write("two.yaml", Yaml.Of($$"""
            {{Engine.Booster.Round}}
            sensors: { q: { unit: l/s }, a: { unit: kW }, b: { unit: kW } }
            pumps:
              poor: { flow: 10 l/s, electrical_power: a, source: { level: 0 m }, destination: { level: 20 m } }
              good: { flow: q, electrical_power: b, source: { level: 0 m }, destination: { level: 20 m } }
            """));

        Assert.Matches(
            "from the most efficient pump to the least.* good 50.0 0.111 poor 25.0 0.222",
            Cli.Run("replay", two, folder.Write("two.csv", "q,a,b\n10,8,4\n10,8,4\n")).Succeeded().Prose);
    }

    private string Log(params (int Seconds, double[] Values)[] stretches) =>
        folder.Write($"log-{Directory.GetFiles(folder.Path).Length}.csv", string.Join('\n', [
        "time,level,q,drive,inlet,outlet,shaft",
        .. stretches.SelectMany(stretch => Enumerable.Repeat(stretch.Values, stretch.Seconds))
            .Select((values, second) => $"{new DateTime(2026, 3, 1, 8, 0, 0, DateTimeKind.Utc).AddSeconds(second):s}Z,{string.Join(',', values)}"),
    ]));
}
