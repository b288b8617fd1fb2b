using PumpMonitor.Engine.Frames;
using PumpMonitor.Monitoring.Cycling;
using PumpMonitor.Monitoring.FlowEstimation;
using PumpMonitor.Monitoring.Usual;
using PumpMonitor.Tests.Diagnosis;
using PumpMonitor.Tests.Engine;

namespace PumpMonitor.Tests.Installations;

/// <summary>A pool pump that usually makes 12 m at 1000 W, with 2 m of vacuum. One metre is 10 kPa. Sensors: vacuum, filter, power.</summary>
public class TimedPumpTests
{
    private const string Pool = $$"""
        {{Booster.Round}}
        sensors: { vacuum: { unit: kPag }, filter: { unit: kPag }, power: { unit: W } }
        pumps:
          p:
            electrical_power: power
            suction: { pressure: vacuum, diameter: 10 m }
            discharge: { pressure: filter, diameter: 10 m }
            nameplate: { flow: 12 m3/h, head: 12 m, shut_off_head: 16 m, electrical_power: 1200 W }
            priming_time: 2 min
        """;

    private static readonly double[] Priming = [-5, 2, 350];
    private static readonly double[] Sound = [-20, 100, 1000];

    [Fact]
    public void Priming_and_inrush_raise_nothing_and_the_load_is_learned()
    {
        Rig rig = AfterRuns(12).Hold(100, Priming).Hold(60, Sound);
        rig.Engine.TakeFrame();
        Frame frame = rig.Frame(-20, 100, 950);

        Assert.Empty(rig.EverRaised());
        Assert.Equal(95, frame.Number("p", UsualValues.Load), 1e-6);
        Assert.Equal(160, frame.Number("p", CyclingValues.RunTime));
        Assert.Equal(12, frame.Number("p", EstimateValues.EstimatedFlow), 0.02);
    }

    [Fact]
    public void The_load_says_that_it_is_still_being_learned()
    {
        Rig rig = AfterRuns(9).Hold(200, Sound);
        rig.Engine.TakeFrame();

        Assert.True(rig.Frame(Sound).At("p", UsualValues.Load).Has(QualityReasons.Learning));
    }

    [Fact]
    public void No_prime_is_told_at_the_first_start_once_the_priming_time_is_over() =>
        Assert.Equal([(135, true)], new Rig(Pool, stepSeconds: 5).Hold(300, Priming).ChangesOf("p/dry_run"));

    [Theory]
    [InlineData(-65, 70, 860, "p/suction_blockage")]
    [InlineData(-13, 130, 870, "p/discharge_blockage")]
    [InlineData(-10, 150, 520, "p/dead_head")]
    [InlineData(-30, 50, 1050, "p/pipe_burst")]
    [InlineData(-20, 100, 1200, "p/overload")]
    [InlineData(-20, 100, 800, "p/underload")]
    public void Each_fault_has_one_leading_alarm(double vacuum, double filter, double power, string leader) =>
        Assert.Equal([leader], AfterRuns(10).Hold(600, vacuum, filter, power).Active().Where(alarm => !alarm.Contains('<')));

    [Fact]
    public void A_clogged_filter_stands_through_the_stops_until_a_run_is_sound()
    {
        Rig rig = AfterRuns(10).Hold(600, -13, 130, 870).Hold(600, 0, 0, 0).Hold(100, Priming);

        Assert.Equal(["p/discharge_blockage"], rig.Active());
        Assert.Empty(rig.Hold(100, Sound).Active());
    }

    [Fact]
    public void A_pump_that_runs_once_a_day_learns_its_head_over_ten_days() =>
        Assert.Equal(["p/discharge_blockage"], AfterRuns(10, pauseSeconds: 85_000).Hold(600, -13, 130, 870).Active());

    [Fact]
    public void A_run_of_four_times_the_usual_is_too_long()
    {
        Rig rig = AfterRuns(10).Hold(4000, Sound);

        Assert.Empty(rig.Active());
        Assert.Equal(["p/long_run"], rig.Hold(100, Sound).Active());
    }

    [Fact]
    public void A_load_over_the_nameplate_needs_no_learning() => Assert.Equal(["p/overload"], new Rig(Pool).Hold(200, -20, 100, 1400).Active());

    [Theory]
    [InlineData("unit: W", true)]
    [InlineData("range: [0 W, 3000 W]", false)]
    public void What_is_usual_outlasts_a_restart_but_not_another_sensor(string power, bool isKept)
    {
        Rig rig = AfterRuns(10).Restarted(Pool.Replace("unit: W", power), step: 5).Hold(600, -20, 100, 800);

        Assert.Equal(isKept, rig.Alarm("p/underload").IsActive);
    }

    // Each run lasts 1005 s.
    private static Rig AfterRuns(int runs, double pauseSeconds = 600)
    {
        Rig rig = new Rig(Pool, stepSeconds: 5).Hold(60, 0, 0, 0);
        for (int run = 0; run < runs; run++)
        {
            rig.Sample(0, 0, 2500).Hold(100, Priming).Hold(900, Sound).Hold(pauseSeconds, 0, 0, 0);
        }

        return rig;
    }
}
