using PumpMonitor.Engine.Alarms;

namespace PumpMonitor.Tests.Engine;

public class AlarmTests
{
    private const double Bad = double.NaN;

    // Levels that give 9 m of NPSH, 4.5 m (a thin margin), 5.2 m (within the deadband) and 3 m (cavitation).
    private const double Ample = 0, Thin = -4.5, Near = -3.8, Short = -6;

    [Theory]
    [InlineData(1)]
    [InlineData(0.1)]
    public void Delays_count_seconds_and_each_alarm_is_independent(double step)
    {
        Rig rig = new Rig(Booster.Well, step).Hold(20, Ample, 10, 50).Hold(10, Thin, 10, 50).Hold(10, Short, 10, 50)
            .Hold(20, Near, 10, 50).Hold(20, Ample, 10, 50);

        Assert.Equal([(23, true), (70, false)], rig.ChangesOf("p/cavitation_risk"));
        Assert.Equal([(33, true), (50, false)], rig.ChangesOf("p/cavitation"));
    }

    [Fact]
    public void A_dip_shorter_than_the_delay_raises_nothing() =>
        Assert.Empty(
            new Rig(Booster.Well).Hold(20, Ample, 10, 50).Hold(3, Short, 10, 50).Hold(6, Ample, 10, 50).Hold(3, Short, 10, 50).ChangesOf("p/cavitation"));

    // Each round gains 2 s and loses half a second, and the first sample counts for nothing.
    [Fact]
    public void Cavitation_that_lets_up_for_one_sample_in_three_raises_once()
    {
        Rig rig = new Rig(Booster.Well).Hold(20, Ample, 10, 50);
        for (int round = 0; round < 50; round++)
        {
            rig.Hold(2, Short, 10, 50).Sample(Ample, 10, 50);
        }

        Assert.Equal([(26, true)], rig.ChangesOf("p/cavitation"));
    }

    [Theory]
    [InlineData(0.1)]
    [InlineData(1)]
    [InlineData(60)]
    public void One_bad_sample_in_four_raises_nothing(double step)
    {
        Rig rig = new(Booster.Well, step);
        for (int round = 0; round < 500; round++)
        {
            rig.Sample(Ample, 10, 50).Sample(Ample, 10, 50).Sample(Ample, 10, 50).Sample(Short, 10, 50);
        }

        Assert.Empty(rig.ChangesOf("p/cavitation"));
    }

    [Fact]
    public void A_pumps_alarms_wait_for_its_start_up_and_clear_when_it_stops()
    {
        Rig rig = new Rig(Booster.Well).Hold(5, Short, 0, 0).Hold(20, Short, 10, 50).Hold(5, Short, 0, 0);

        Assert.Equal([(18, true), (26, false)], rig.ChangesOf("p/cavitation"));
        Assert.Equal("p is stopped.", rig.StatesOf("p/cavitation").Last().Message);
    }

    [Theory]
    [InlineData(Bad, 50)]
    [InlineData(Ample, Bad)]
    public void An_alarm_whose_input_goes_bad_keeps_its_state(double level, double drive) =>
        Assert.Equal([(13, true), (90, false)],
            new Rig(Booster.Well).Hold(20, Short, 10, 50).Hold(60, level, 10, drive).Hold(20, Ample, 10, 50).ChangesOf("p/cavitation"));

    [Fact]
    public void A_sensor_that_fails_every_other_sample_does_not_hide_cavitation()
    {
        Rig rig = new Rig(Booster.Well).Hold(20, Ample, 10, 50);
        for (int i = 0; i < 5; i++)
        {
            rig.Sample(Short, 10, 50).Sample(Bad, 10, 50);
        }

        Assert.Equal([(26, true)], rig.ChangesOf("p/cavitation"));
    }

    [Fact]
    public void A_fallback_does_not_clear_what_the_sensor_raised_but_can_clear_its_own()
    {
        string sections = Booster.Well.Replace("level: { unit: m }", "level: { unit: m, fallback: 0 m }");

        Assert.Equal(
            [(13, true), (90, false)], new Rig(sections).Hold(20, Short, 10, 50).Hold(60, Bad, 10, 50).Hold(20, Ample, 10, 50).ChangesOf("p/cavitation"));
        Assert.Equal([(13, true), (30, false)], new Rig(sections).Hold(20, Bad, 40, 50).Hold(20, Bad, 10, 50).ChangesOf("p/cavitation"));
    }

    [Fact]
    public void A_cause_on_both_sides_of_a_gap_raises_its_alarm()
    {
        Rig rig = new Rig(Booster.Well).Hold(20, Ample, 10, 50).Sample(Short, 10, 50);
        rig.Now = TimeSpan.FromSeconds(900);

        Assert.Equal([(900, true)], rig.Sample(Short, 10, 50).ChangesOf("p/cavitation"));
    }

    [Fact]
    public void A_drive_that_reports_a_negative_speed_is_still_watched() =>
        Assert.Equal([(13, true)], new Rig(Booster.Well).Hold(20, Short, 10, -50).ChangesOf("p/cavitation"));

    [Fact]
    public void Low_flow_clears_five_percent_above_its_limit() =>
        Assert.Equal([(13, true), (50, false)], new Rig(Booster.Well).Hold(20, 0, 3.9, 50).Hold(20, 0, 4.19, 50).Hold(20, 0, 4.21, 50).ChangesOf("p/low_flow"));

    [Fact]
    public void Settings_change_limits_and_delays_or_switch_an_alarm_off()
    {
        Rig rig = new Rig(
            $"{Booster.Well}alarms: {{ p/cavitation_risk: {{ ratio: 2.3, on_delay: 5 s, off_delay: 1 min, deadband: 2 m }}, p/low_flow: "
            + $"{{ enabled: false }} }}");
        rig.Hold(20, Ample, 10, 50).Hold(100, 2, 10, 50).Hold(100, 0, 1, 50);

        Assert.Equal([(15, true), (180, false)], rig.ChangesOf("p/cavitation_risk"));
        Assert.DoesNotContain("p/low_flow", rig.Engine.Alarms.Ids);
    }

    [Fact]
    public void A_message_gives_the_numbers_and_says_when_they_are_uncertain()
    {
        AlarmState raised = new Rig(Booster.Well).Hold(20, -3, 25, 50).StatesOf("p/cavitation").Single();

        Assert.StartsWith("p is cavitating: NPSH available is 6.00 m and it requires 7.00 m. Raise", raised.Message);
        Assert.Contains("uncertain", raised.Message);
        Assert.Equal(Severity.Critical, raised.Severity);
    }

    [Fact]
    public void An_alarm_is_not_called_inactive_before_that_is_known()
    {
        Rig rig = new Rig(Booster.Well).Hold(20, Short, 10, 50);

        Assert.True(rig.StatesOf("p/cavitation").Single().IsActive);
        Assert.False(rig.StatesOf("p/low_flow").Single().IsActive);
        Assert.Empty(rig.ChangesOf("p/low_flow"));
    }

    [Fact]
    public void A_sensor_with_no_value_for_three_seconds_is_a_fault() =>
        Assert.Equal([(8, true), (25, false)], new Rig(Booster.Well).Hold(5, 0, 0, 0).Hold(10, Bad, 0, 0).Hold(20, 0, 0, 0).ChangesOf("level/sensor_fault"));

    [Fact]
    public void A_sensor_that_keeps_dropping_out_is_one_steady_fault()
    {
        Rig rig = new(Booster.Well);
        for (int i = 0; i < 100; i++)
        {
            rig.Sample(0, 0, 0).Hold(2, Bad, 0, 0);
        }

        // Each round gains 2 s and loses half a second, so the delay of 3 s has passed with the fifth bad sample.
        Assert.Equal([(7, true)], rig.ChangesOf("level/sensor_fault"));
    }

    [Fact]
    public void One_blank_row_of_a_slow_log_is_no_fault() =>
        Assert.Empty(new Rig(Booster.Well, 900).Sample(0, 0, 0).Sample(Bad, 0, 0).Sample(0, 0, 0).Sample(0, 0, 0).ChangesOf("level/sensor_fault"));

    [Fact]
    public void Swapped_impulse_lines_are_the_meters_fault_and_a_dead_sensor_is_not()
    {
        Rig rig = new("sensors: { dp: { unit: kPa } }\nmeters: { m: { type: isa_nozzle, pipe_diameter: 100 mm, throat_diameter: 60 mm, differential: dp } }");
        rig.Hold(10, Bad).Hold(10, -20).Hold(20, 20);

        Assert.Equal([(13, true), (30, false)], rig.ChangesOf("m/meter_fault"));
        Assert.Contains("swapped", rig.StatesOf("m/meter_fault").Single(state => state.IsActive).Message);
    }
}
