using PumpMonitor.Engine.Frames;
using PumpMonitor.Monitoring.Health;

namespace PumpMonitor.Tests.Views;

public class HealthTests
{
    private const string ByCurrent = "sensors: { amps: { range: [0 A, 10 A] } }\npumps: { p: { current: amps } }";

    private const string Pool = """
        sensors: { s: { unit: barg }, d: { unit: barg }, w: { unit: W } }
        pumps:
          p:
            electrical_power: w
            suction: { pressure: s, diameter: 50 mm }
            discharge: { pressure: d, diameter: 50 mm }
            priming_time: 1 min
            nameplate: { flow: 14 m3/h, head: 11 m, shut_off_head: 16 m, electrical_power: 1 kW }
        """;

    [Fact]
    public void A_sump_pump_is_healthy_or_stopped_in_every_second_and_says_what_is_left_out()
    {
        Rig rig = new(SmallPlants.Sump);
        PumpHealth[] seen = Follow(rig, 14 * SmallPlants.SumpCycle, second => SmallPlants.SumpAt(second));

        Assert.All(seen.Index(), each => Assert.Equal(each.Index % 150 < 100 ? HealthState.Stopped : HealthState.Healthy, each.Item.State));
        Assert.Equal("It is not watched for cavitation. What is usual for it is still being learned.", seen[140].Detail);
        Assert.Equal("It is not watched for cavitation.", seen[^1].Detail);
    }

    [Fact]
    public void A_pump_with_only_a_current_is_healthy_only_once_its_load_is_known()
    {
        PumpHealth[] seen = Follow(new Rig(ByCurrent), 12 * SmallPlants.SumpCycle, second => [SmallPlants.SumpAt(second)[1]]);

        Assert.Equal((HealthState.Unknown, "is still being learned"), (seen[140].State, seen[140].Headline.OfOne));
        Assert.Equal((HealthState.Healthy, "It is not watched for cavitation or running with no flow."), (seen[^1].State, seen[^1].Detail));
    }

    [Theory]
    [InlineData("sensors: { on: { unit: on/off } }\npumps: { p: { running: on } }", "is not watched")]
    [InlineData("sensors: { q: { unit: l/s } }\npumps: { p: { running: true, flow: q } }", "is not watched")]
    [InlineData(
        "sensors: { l: { unit: m } }\nwells: { w: { level: l } }\npumps: { p: { source: { well: w } }, q: { source: { well: w } } }", "cannot be judged")]
    public void A_pump_that_nothing_can_judge_is_not_healthy(string station, string headline)
    {
        PumpHealth health = Follow(new Rig(station), 30, _ => [1])[^1];

        Assert.Equal((HealthState.Unknown, headline), (health.State, health.Headline.OfOne));
    }

    [Fact]
    public void A_failed_level_leaves_a_sump_pump_unjudged()
    {
        PumpHealth[] seen = Follow(new Rig(SmallPlants.Sump), 140, second => second < 110 ? SmallPlants.SumpAt(second) : [double.NaN, 5]);

        Assert.All(seen[110..], health => Assert.Equal(HealthState.Unknown, health.State));
    }

    [Theory]
    [InlineData(30, 0, 300, "is starting")]
    [InlineData(100, 0, 300, "is running dry")]
    [InlineData(100, 0.9, 850, "is healthy")]
    public void A_pool_pump_is_judged_by_its_nameplate_once_it_has_had_time_to_prime(int seconds, double outlet, double watts, string headline) =>
        Assert.Equal(headline, Follow(new Rig(Pool), seconds, second => second < 5 ? [0, 0, 0] : [-outlet / 5, outlet, watts])[^1].Headline.OfOne);

    [Fact]
    public void A_pump_whose_well_is_too_high_is_not_healthy()
    {
        PumpHealth health = Follow(new Rig(SmallPlants.Sump), 30, second => [2 - (0.01 * second), 5])[^1];

        Assert.Equal((HealthState.Attention, "runs with an alarm at Cellar sump", "sump/high_level"), (health.State, health.Headline.OfOne, health.AlarmId));
    }

    [Theory]
    [InlineData("", "runs below its preferred flow")]
    [InlineData("sets: { booster: { pumps: [p], holds: 3 barg } }", "is healthy")]
    public void A_pump_that_holds_a_pressure_may_meet_a_small_demand(string set, string headline)
    {
        Rig rig = new($$"""
            sensors: { q: { unit: m3/h }, on: { unit: on/off } }
            pumps:
              p:
                flow: q
                running: on
                curve: { points: [
                  { flow: 0 m3/h, head: 30 m, efficiency: 0 % }, { flow: 50 m3/h, head: 25 m, efficiency: 70 % },
                  { flow: 80 m3/h, head: 15 m, efficiency: 50 % } ] }
            {{set}}
            """);

        Assert.Equal(headline, Follow(rig, 30, _ => [15, 1])[^1].Headline.OfOne);
    }

    private static PumpHealth[] Follow(Rig rig, int seconds, Func<int, double[]> valuesAt)
    {
        PumpChartBuilder charts = new(rig.Station);
        PumpHealth[] seen = new PumpHealth[seconds];
        for (int second = 0; second < seconds; second++)
        {
            Frame frame = rig.Frame(valuesAt(second));
            seen[second] = PumpHealth.Of(charts.Of(frame)[0], frame, rig.Engine.Alarms.States);
        }

        return seen;
    }
}
