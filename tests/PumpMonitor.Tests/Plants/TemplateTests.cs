using Microsoft.Extensions.Time.Testing;
using PumpMonitor.Demo;
using PumpMonitor.Engine.Frames;
using PumpMonitor.Simulation.Plant;
using PumpMonitor.Storage.Folder;

namespace PumpMonitor.Tests.Plants;

/// <summary>The monitor on the templates of the common installations.</summary>
public class TemplateTests
{
    public static TheoryData<string> Installations => ["lift-station", "house-well", "booster-set", "pool-pump", "boiler-feed"];

    [Theory]
    [MemberData(nameof(Installations))]
    public void Four_healthy_hours_raise_no_alarm(string template)
    {
        using FastPlant plant = new FastPlant(Yaml.BuiltIn(template), seed: 7).Run(4 * 3600);

        Assert.Empty(plant.Raised.Select(alarm => $"{alarm}"));
    }

    [Theory]
    [MemberData(nameof(Installations))]
    public async Task Every_sensor_is_read_well_through_its_chip(string template)
    {
        using Live live = new(Yaml.BuiltIn(template));
        await live.RunAsync(45);

        Part[] sensors = [.. live.Frames[0].Layout.Parts.Where(part => part.Kind == PartKind.Sensor)];
        Assert.All(live.Frames, frame => Assert.All(sensors, sensor => Assert.Equal(Status.Good, frame[sensor.Fields[0]].Status)));
        Assert.True(live.Plant.Truth.Flow > 0);
        Assert.DoesNotContain(live.AlarmEvents, alarmEvent => alarmEvent.State.IsActive);
    }

    [Theory]
    [InlineData("lift-station", "rags", 80, 1500, "p1/low_output")]
    [InlineData("lift-station", "blocked-pump", 30, 180, "p1/dead_head")]
    [InlineData("lift-station", "stuck-level", 40, 900, "wet_well/level_stuck")]
    [InlineData("lift-station", "storm", 80, 420, "wet_well/high_inflow")]
    [InlineData("lift-station", "tripped", 80, 420, "wet_well/no_pump_starts")]
    [InlineData("lift-station", "tripped-pump", 80, 3000, "p1/uneven_duty")]
    [InlineData("house-well", "dry-well", 100, 360, "tank/low_pressure")]
    [InlineData("house-well", "waterlogged", 70, 360, "tank/waterlogged")]
    [InlineData("house-well", "leak", 70, 8 * 3600, "tank/leak")]
    [InlineData("house-well", "burst", 30, 360, "tank/pipe_burst")]
    [InlineData("house-well", "tripped", 80, 1500, "tank/no_pump_starts")]
    [InlineData("booster-set", "air-locked", 100, 200, "p1/dry_run")]
    [InlineData("booster-set", "failing-supply", 80, 300, "booster/low_pressure")]
    [InlineData("booster-set", "burst", 30, 360, "booster/pipe_burst")]
    [InlineData("pool-pump", "clogged-basket", 60, 300, "pump/suction_blockage")]
    [InlineData("pool-pump", "clogged-filter", 60, 300, "pump/discharge_blockage")]
    [InlineData("boiler-feed", "low-level", 30, 180, "feed/cavitation_risk")]
    [InlineData("boiler-feed", "pressure-fall", 30, 120, "feed/cavitation_risk")]
    public void A_fault_raises_its_alarm_and_nothing_is_raised_before_it(string template, string scenario, int begins, int toldBy, string alarm)
    {
        using FastPlant plant = new FastPlant(Yaml.BuiltIn(template), scenario).WarmedUp().Run(toldBy);

        Assert.Contains(alarm, plant.Raised.Select(raised => raised.Id));
        Assert.All(plant.Raised, raised => Assert.InRange(raised.Second, begins, toldBy));
    }

    [Fact]
    public async Task The_demo_knows_the_usual_load_in_a_pumps_first_run()
    {
        using Folder folder = new();
        Station station = Yaml.BuiltIn("lift-station");
        DateTimeOffset start = DateTimeOffset.UnixEpoch.AddYears(56);
        DemoWarmUp.Store(new Target(station, new DataFolder(folder.Path), "steady"), new FakeTimeProvider(start));

        // Its current then stays under the nameplate's, so only the usual tells.
        using Live live = new(station, "- { at: 0 s, valve: 0 % }", folder.Path, startAt: start);
        await live.RunAsync(70);

        Assert.Contains("is usual", live.Alarm("p1/underload").Message);
        Assert.True(live.Alarm("p1/underload").IsActive);
    }

    [Theory]
    [InlineData("lift-station")]
    [InlineData("house-well")]
    [InlineData("booster-set")]
    [InlineData("pool-pump")]
    public void A_pump_whose_lift_is_unknown_has_no_design_duty(string template) => Assert.Empty(new DesignPoint(Yaml.BuiltIn(template)).Duties);

    [Fact]
    public void A_pump_in_a_well_has_its_design_duty_half_way_between_the_floats()
    {
        Station station = Yaml.Station("sensors: { l: { range: [0 m, 4 m] } }\nwells: { w: { level: l, high_level: 1 m } }\n"
            + "pumps: { p: { source: { well: w }, destination: { level: 10.45 m }, nameplate: { flow: 30 m3/h, head: 10 m } } }");

        Assert.Equal(30, 3600 * Assert.Single(new DesignPoint(station).Duties).Flow, 0.01);
    }
}
