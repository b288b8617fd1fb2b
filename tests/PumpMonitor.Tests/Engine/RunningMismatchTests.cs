using PumpMonitor.Tests.Diagnosis;

namespace PumpMonitor.Tests.Engine;

public class RunningMismatchTests
{
    private const string Id = "p/running_mismatch";

    [Fact]
    public void A_pump_that_delivers_uphill_with_no_speed_signal_is_an_alarm_until_the_signal_is_back()
    {
        Rig rig = new Rig(Booster.Well).Hold(20, -6, 10, 50).Hold(80, -6, 10, 0).Hold(20, -6, 10, 50);

        Assert.Equal([(80, true), (110, false)], rig.ChangesOf(Id));
        Assert.Contains(rig.StatesOf(Id), state => state.Message.Contains("delivers 36 m³/h against 31 m. Check the pump yourself, then 'drive'"));
    }

    // Its usual shaft power is 4.3 kW.
    [Theory]
    [InlineData(2, true)]
    [InlineData(0.5, false)]
    public void So_is_one_that_draws_power_against_a_shut_valve(double kilowatts, bool raises)
    {
        Rig rig = new Rig(Gauged.Sections).Hold(20, Gauged.Sound).Hold(80, 0, 0, 0, 0, 400, kilowatts);

        Assert.Equal(raises ? [(80, true)] : [], rig.ChangesOf(Id));
        Assert.Equal(raises, rig.Alarm(Id).Message.Contains("it draws 2 kW. Check the pump yourself, then 'drive' and the power sensor."));
    }

    [Theory]
    [InlineData(0, 10, 30)]
    [InlineData(0, 1, 300)]
    [InlineData(30, 10, 300)]
    public void A_run_down_a_trickle_or_flow_downhill_is_not(double level, double flow, double seconds) =>
        Assert.Empty(new Rig(Booster.Well).Hold(20, level, 10, 50).Hold(seconds, level, flow, 0).Hold(100, level, 0, 0).ChangesOf(Id));
}
