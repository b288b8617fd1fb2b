using PumpMonitor.Engine.Alarms;
using PumpMonitor.Tests.Diagnosis;

namespace PumpMonitor.Tests.Engine;

public class AlarmMessageTests
{
    // 3 and 4 l/s are 47.6 and 63.4 US gallons a minute.
    [Fact]
    public void A_message_has_a_title_an_observation_and_an_action_in_each_system_of_units()
    {
        AlarmState alarm = new Rig(Booster.Well).Hold(20, 0, 3, 50).Alarm("p/low_flow");

        Assert.Equal("p has too little flow", alarm.Title);
        Assert.Equal(
            new AlarmMessage("p delivers 10.8 m³/h, under its minimum of 14.4 m³/h.", "Look for a closed valve, a blockage or a lost prime."),
            alarm.MetricMessage);
        Assert.Equal("p delivers 47.6 gpm, under its minimum of 63.4 gpm.", alarm.UsMessage.Observation);
    }
}
