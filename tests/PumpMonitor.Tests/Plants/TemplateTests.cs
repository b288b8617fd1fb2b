using PumpMonitor.Engine.Frames;
using PumpMonitor.Simulation.Plant;

namespace PumpMonitor.Tests.Plants;

/// <summary>The monitor on the templates of the common installations.</summary>
public class TemplateTests
{
    public static TheoryData<string> Installations => ["lift-station", "house-well", "booster-set", "boiler-feed"];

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
