using PumpMonitor.Engine.Alarms;

namespace PumpMonitor.Tests.Engine;

/// <summary>A name that a user was free to choose stays theirs, whatever is built in.</summary>
public class OwnNameTests
{
    // With the level at -8 m the pump has 1 m of NPSH and needs 4 m, so the built-in alarm would raise.
    [Fact]
    public void An_own_alarm_takes_the_id_of_a_built_in_one_and_the_user_is_told()
    {
        Rig rig = new(Booster.Well + "alarms: { p/cavitation: { value: flow_m3_h, above: 12 l/s } }");

        rig.Hold(30, -8, 10, 50).Hold(10, 0, 13, 50);

        Assert.Equal([(33, true)], rig.ChangesOf("p/cavitation"));
        Assert.Equal(Severity.Warning, rig.StatesOf("p/cavitation").Last().Severity);
        Assert.StartsWith("The built-in alarm 'p/cavitation' is off", Assert.Single(rig.Engine.DisplacedAlarmWarnings));
        Assert.Equal(["p"], rig.Engine.PumpsNotWatchedForCavitation);
    }

    [Fact]
    public void An_own_alarm_with_a_built_in_name_explains_no_other()
    {
        Rig rig = new(Booster.Well + "alarms: { p/dead_head: { value: flow_m3_h, below: 5 l/s } }");

        rig.Hold(30, 0, 3, 50);

        Assert.Equal(
            [("p/low_flow", null), ("p/dead_head", null)],
            rig.Engine.Alarms.States.Where(alarm => alarm.IsActive).Select(alarm => (alarm.Id, alarm.Cause)));
    }

    [Fact]
    public void A_sensors_own_alarm_needs_no_value_to_take_a_built_in_id()
    {
        Rig rig = new Rig("sensors: { t: { unit: degC } }\nalarms: { t/sensor_fault: { above: 80 degC } }").Hold(10, 90);

        Assert.Equal([(3, true)], rig.ChangesOf("t/sensor_fault"));
    }

    [Theory]
    [InlineData("cavitation")]
    [InlineData("output_fault")]
    [InlineData("outputs")]
    [InlineData("steady_state")]
    public void A_part_may_have_the_name_of_anything_built_in(string name)
    {
        Rig rig = new Rig(Booster.Well.Replace("  p:", $"  {name}:")).Hold(20, -8, 10, 50);

        Assert.Equal([(13, true)], rig.ChangesOf($"{name}/cavitation"));
    }
}
