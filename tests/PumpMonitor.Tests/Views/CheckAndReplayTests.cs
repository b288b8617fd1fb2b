using System.Text.RegularExpressions;

namespace PumpMonitor.Tests.Views;

public sealed class CheckAndReplayTests : IDisposable
{
    private const string TwoByLevel = SmallPlants.SumpSensors + "pumps: { p1: { source: { well: sump } }, p2: { source: { well: sump } } }";
    private const string OneByLevel = SmallPlants.SumpSensors + "pumps: { p: { source: { well: sump } } }";
    private const string BareTank = "sensors: { s: { unit: barg } }\ntanks: { t: { pressure: s } }\npumps: { p: { destination: { tank: t } } }";

    private readonly Folder folder = new();

    public void Dispose() => folder.Dispose();

    [Theory]
    [InlineData(OneByLevel, "p: running while the level of sump falls.")]
    [InlineData(OneByLevel, "For p, a current transducer ('current'). It adds underload")]
    [InlineData(TwoByLevel, "p1, p2: not known. The level of sump tells that a pump runs, but not which.")]
    [InlineData(TwoByLevel, "For each of p1 and p2, a current transducer ('current'). It adds dry_run, dead_head")]
    [InlineData(BareTank, "Not watched p: cavitation, running dry and running with no flow.")]
    [InlineData(BareTank, "For p, a current transducer ('current'). It adds dry_run, dead_head")]
    [InlineData(BareTank, "Alarms from the first run t: leak")]
    [InlineData(BareTank, "cannot raise until something tells when a pump stops t: low_pressure")]
    [InlineData(
        "sensors: { a: { unit: A }, b: { unit: A } }\npumps: { p1: { current: a }, p2: { current: b } }\nsets: { s: { pumps: [p1, p2], holds: 5 barg } }",
        "For p1 and p2, a pressure transmitter at the outlet ('discharge'). It adds low_pressure")]
    [InlineData("sensors: { d: { unit: kPa } }\npumps: { p: { differential: d } }", "p: efficiency. That needs a 'flow'.")]
    public void Check_tells_what_few_sensors_can_watch(string station, string expected) => Assert.Contains(expected, Check(Yaml.Of(station)));

    [Theory]
    [InlineData("lift-station")]
    [InlineData("house-well")]
    public void Check_asks_no_suction_gauge_or_npsh_of_a_pump_in_a_well(string template)
    {
        string prose = Check(StationFiles.BuiltIn(template));

        Assert.Matches(@"Not watched [\w, ]+: cavitation\.", prose);
        Assert.DoesNotMatch("'suction'|npsh_required|pumpmonitor baseline", prose);
    }

    [Theory]
    [InlineData("", "Alarms after about ten runs")]
    [InlineData(", nameplate: { current: 5 A }", "Alarms from the first run")]
    public void A_nameplate_brings_an_alarm_forward_and_check_says_so(string nameplate, string heading)
    {
        string station = $"sensors: {{ amps: {{ range: [0 A, 10 A] }} }}\npumps: {{ p: {{ current: amps{nameplate} }} }}";

        Assert.Matches($"{heading}[a-z ,]* p: dry_run", Check(Yaml.Of(station)));
        Assert.Equal(nameplate != "", new Rig(station).Hold(5, 0).Hold(30, 1.8).ChangesOf("p/dry_run").Length > 0);
    }

    [Theory]
    [InlineData(SmallPlants.Sump)]
    [InlineData(OneByLevel)]
    [InlineData(TwoByLevel)]
    public void A_replay_gives_a_wells_inflow_and_pumped_volume(string station)
    {
        string prose = Replay(station, SmallPlants.Log("level,amps", (20 * SmallPlants.SumpCycle) + 30, second => SmallPlants.SumpAt(second)));
        Match well = Regex.Match(prose, @"Cellar sump 0\.500 1\.00 ~([\d.]+) [\d.]+ ~([\d.]+)");

        Assert.True(well.Success, prose);
        Assert.Equal(36, double.Parse(well.Groups[1].Value), tolerance: 2);
        Assert.Equal(20 * 1.5, double.Parse(well.Groups[2].Value), tolerance: 2.4);
    }

    [Fact]
    public void A_wells_volume_is_only_a_lower_bound_when_its_level_was_stuck()
    {
        double[] StuckLater(int second) => second < 1500 ? SmallPlants.SumpAt(second) : [0.5 + (0.001 * Math.Sin(second)), SmallPlants.SumpAt(second)[1]];

        Assert.Matches(@"Cellar sump [\d. ~]+ >1[3-6]\.\d ", Replay(SmallPlants.Sump, SmallPlants.Log("level,amps", 3000, StuckLater)));
    }

    [Fact]
    public void A_replay_gives_no_zeros_for_pumps_that_cannot_be_told_apart()
    {
        string prose = Replay(TwoByLevel, SmallPlants.Log("level,amps", 600, second => SmallPlants.SumpAt(second)));

        Assert.Contains("Pumps Nothing tells which of p1 and p2 runs", prose);
        Assert.DoesNotContain("all 0", prose);
    }

    [Fact]
    public void A_replay_gives_a_tanks_volume()
    {
        string prose = Replay(SmallPlants.House, SmallPlants.Log("pressure,power", 20 * SmallPlants.HouseCycle, SmallPlants.HouseAt));
        Match tank = Regex.Match(prose, @"Cellar tank 201 345 (?:~[\d.]+ )?~([\d.]+)");

        // The monitor's flow allows 25 %, and in this plant a tap is never shut.
        Assert.True(tank.Success, prose);
        Assert.InRange(double.Parse(tank.Groups[1].Value), 20 * 0.030 * 0.75, 20 * 0.040 * 1.25);
    }

    [Theory]
    [InlineData(2, true)]
    [InlineData(14, false)]
    public void A_replay_says_when_its_log_is_too_short_to_learn_from(int cycles, bool isTooShort)
    {
        string prose = Replay(SmallPlants.Sump, SmallPlants.Log("level,amps", cycles * SmallPlants.SumpCycle, second => SmallPlants.SumpAt(second)));

        Assert.Equal(isTooShort, prose.Contains("too short to learn what is usual for Cellar sump and Sump pump"));
    }

    private string Check(string text) => Cli.Run("check", folder.Write("s.yaml", text)).Succeeded().Prose;

    private string Replay(string sections, string log) =>
        Cli.Run("replay", folder.Write("s.yaml", Yaml.Of(sections)), folder.Write("l.csv", log), "--report", folder["r.html"]).Succeeded().Prose;
}
