using PumpMonitor.Engine.Alarms;
using PumpMonitor.Tests.Diagnosis;

namespace PumpMonitor.Tests.Engine;

/// <summary>What an alarm remembers goes from one engine to the next, as at a reload or a restart.</summary>
public class AlarmMemoryTests
{
    private const string Thermometer = "sensors: { t: { unit: degC } }\nalarms: { t/hot: { above: 80 degC, on_delay: 60 s } }";

    [Theory]
    [InlineData(0, 20)]
    [InlineData(600, 60)]
    public void A_delay_goes_on_after_a_short_stop_and_starts_again_after_a_long_one(int downSeconds, double secondsToRaise)
    {
        Rig second = Restart(new Rig(Thermometer).Hold(41, 90), Thermometer, downSeconds);
        double start = second.Now.TotalSeconds;

        second.Hold(100, 90);

        Assert.Equal(secondsToRaise, Assert.Single(second.ChangesOf("t/hot")).Second - start, 1.0);
    }

    [Fact]
    public void A_sensor_that_keeps_dropping_out_does_not_clear_at_a_restart()
    {
        Rig first = DropOut(new Rig(Thermometer), seconds: 120);

        Rig second = DropOut(Restart(first, Thermometer, downSeconds: 0), seconds: 60);

        Assert.True(second.Alarm("t/sensor_fault").IsActive);
        Assert.Empty(second.ChangesOf("t/sensor_fault"));
    }

    [Theory]
    [InlineData("")]
    [InlineData("[1]")]
    [InlineData("""{ "version": 2, "time": "1970-01-01T00:00:00Z", "memories": { "t/hot": { "present_for_s": 59 } } }""")]
    [InlineData("""{ "version": 1, "time": "1970-01-01T00:00:00Z", "memories": { "t/hot": { "present_for_s": 1e300 }, "t/sensor_fault": 4 } }""")]
    public void A_damaged_memory_restores_nothing(string saved)
    {
        Rig rig = new(Thermometer);

        rig.Engine.RestoreMemory(System.Text.Encoding.UTF8.GetBytes(saved), rig.Now, DateTimeOffset.UnixEpoch);

        Assert.Equal([(60, true)], rig.Hold(100, 90).ChangesOf("t/hot"));
    }

    private static Rig DropOut(Rig rig, int seconds)
    {
        for (int i = 0; i < seconds / 3; i++)
        {
            rig.Sample(double.NaN).Sample(double.NaN).Sample(20);
        }

        return rig;
    }

    private static Rig Restart(Rig first, string sections, int downSeconds)
    {
        Rig second = new(sections) { Now = first.Now + TimeSpan.FromSeconds(downSeconds) };
        DateTimeOffset time = DateTimeOffset.UnixEpoch + second.Now;
        AlarmState[] known = [.. first.Engine.Alarms.States.Where(state => state.Since != default)];
        second.Engine.Alarms.Restore(known, second.Now, time);
        second.Engine.RestoreMemory(first.Engine.SaveMemory(), second.Now, time);
        return second;
    }
}
