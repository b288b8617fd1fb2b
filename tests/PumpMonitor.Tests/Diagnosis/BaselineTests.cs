using PumpMonitor.Engine.Frames;
using PumpMonitor.Monitoring;
using PumpMonitor.Monitoring.Baselines;
using PumpMonitor.Stations.Baselines;
using PumpMonitor.Tests.Engine;

namespace PumpMonitor.Tests.Diagnosis;

public class BaselineTests
{
    // 10 % less head at the same flow and power, while a higher level keeps the system as it was.
    private static readonly double[] Worn = [2.9, 10, 50, 19, 280, 4.3];

    [Fact]
    public void A_pump_that_was_always_under_its_catalogue_curve_is_sound()
    {
        Rig rig = Gauged.WithBaseline().Hold(900, Gauged.Sound);
        Frame frame = rig.Frame(Gauged.Sound);

        Assert.All(BaselineValues.Group.Values.Where(key => frame["p", key] is not null), key => Assert.Equal(0, frame.Number("p", key), 1e-6));
        Assert.Empty(rig.Active());
    }

    // At 8 l/s the sound pump makes 32 × 29/30 m, and the sound system's losses are 0.64 of theirs at 10 l/s. At 11.8 l/s: 28.2 × 29/30 m, and 1.39.
    [Theory]
    [InlineData(2.9, 10, 19, 280, 4.3, "head_deficit_pct", 10, "p/efficiency_loss < p/pump_wear", "p/pump_wear")]
    [InlineData(0, 10, -10, 280, 5.375, "efficiency_deficit_pct", 20, "p/efficiency_loss")]
    [InlineData(2, 10, -10, 280, 4.3, "extra_suction_loss_m", 2, "p/suction_blockage")]
    [InlineData(0, 8, -6.4, 302.93, 3.8, "extra_discharge_loss_m", 30.293 - 25.12, "p/discharge_blockage")]
    [InlineData(0, 11.8, -13.924, 258.676, 4.75, "extra_discharge_loss_m", 25.8676 - 31.1392, "p/pipe_burst")]
    public void A_change_is_put_down_to_the_pump_or_to_the_system(
        double level, double litres, double inlet, double outlet, double kilowatts, string key, double change, params string[] expected)
    {
        double[] now = [level, litres, 50, inlet, outlet, kilowatts];
        Rig rig = Gauged.WithBaseline().Hold(400, now);

        Assert.Equal(change, rig.Frame(now).Number("p", ValueCatalog.Named(key)), 1e-3);
        Assert.Equal(expected, rig.Active());
    }

    // The gauges give 0.224 m of 29, the meter 0.1 m of 30 and the speed 0.07 m of 30: 0.87 %. That is so at both times, and 1 % is allowed besides.
    [Theory]
    [InlineData(1.5, false)]
    [InlineData(1.7, true)]
    public void It_speaks_only_beyond_the_uncertainty(double percent, bool speaks)
    {
        double[] now = [0.29 * percent, 10, 50, -10 + (2.9 * percent), 280, 4.3];
        Rig rig = Gauged.WithBaseline().Hold(400, now);

        Assert.Equal(Math.Sqrt((2 * 0.87 * 0.87) + 1), rig.Frame(now).HalfWidth("p", BaselineValues.HeadDeficit)!.Value, 0.02);
        Assert.Equal(speaks, rig.Alarm("p/pump_wear").IsActive);
    }

    [Fact]
    public void A_meter_that_reads_high_is_not_taken_for_a_burst() =>
        Assert.Equal(["p/baseline_mismatch"], Gauged.WithBaseline().Hold(400, 0, 13, 50, -10, 280, 4.3).Active().Where(alarm => !alarm.Contains('<')));

    [Fact]
    public void Rows_that_average_running_with_standing_are_not_judged()
    {
        // It ran for two thirds of each, and the main's pressure stood on the gauge for the rest.
        double[] mean = [0, 6.67, 33.3, -6.67, 253, 2.87];

        Assert.Empty(Gauged.WithBaseline().Hold(900, mean).Active());
    }

    [Fact]
    public void A_burst_is_seen_while_two_pumps_share_one_meter()
    {
        string sections = Gauged.Sections.Replace("shaft_power: shaft", "").Replace("  p:\n", "  p: &pump\n") + "  other: *pump";

        Assert.Equal(
            ["other/pipe_burst", "p/pipe_burst"],
            Gauged.WithBaseline(sections, [0, 20, 50, -10, 280, 0]).Hold(200, 0, 23.6, 50, -13.9, 258.7, 0).Active().Where(alarm => alarm.Contains("burst")));
    }

    [Fact]
    public void A_user_may_ask_for_a_greater_change() =>
        Assert.False(Gauged.WithBaseline(Gauged.Sections + "alarms: { p/pump_wear: { at_least: 12 % } }").Hold(400, Worn).Alarm("p/pump_wear").IsActive);

    [Fact]
    public void Wear_adds_up_over_short_runs_outlasts_a_stop_and_clears_when_mended()
    {
        Rig rig = Gauged.WithBaseline();
        for (int run = 0; run < 4; run++)
        {
            rig.Hold(120, Worn).Hold(600, Gauged.Stopped);
        }

        Assert.Contains("p/pump_wear", rig.Active());
        Assert.StartsWith("p makes 10.0 ± 1.", rig.Alarm("p/pump_wear").Message);
        Assert.Empty(rig.Hold(60, Gauged.Sound).Active());
        Assert.Equal(2, rig.ChangesOf("p/pump_wear").Length);
    }

    [Fact]
    public void Nothing_is_judged_without_a_baseline_and_removing_it_clears_the_alarm()
    {
        Rig rig = Gauged.WithBaseline().Hold(400, Worn);
        rig.Engine.Use(Baseline.None);

        Assert.Empty(rig.Hold(15, Worn).Active());
        Assert.Equal(Reading.Idle("p has no baseline", QualityReasons.NoBaseline), rig.Frame(Worn).At("p", BaselineValues.HeadDeficit));
    }

    [Fact]
    public void Surging_and_cavitation_are_not_taken_for_wear()
    {
        Rig surging = Gauged.WithBaseline(), starved = Gauged.WithBaseline().Hold(900, -4.2, 10, 50, -52, 200, 4.3);
        for (int wave = 0; wave < 60; wave++)
        {
            surging.Hold(8, 0, 8, 50, -10, 200, 4.3).Hold(8, 0, 11, 50, -10, 200, 4.3);
        }

        Assert.Empty(surging.Active());
        Assert.False(starved.Alarm("p/pump_wear").IsActive);
        Assert.Equal("p is short of NPSH", starved.Engine.TakeFrame().At("p", BaselineValues.HeadDeficit).Reason);
    }

    [Fact]
    public void Only_steady_running_is_learned_and_each_duty_is_a_point()
    {
        double[] slower = [0, 8, 45, -6.4, 251, 3.1];
        Baseline baseline = Gauged.Learn(
            Yaml.Station(Gauged.Sections),
            (60, Gauged.Stopped), (20, Worn), (5, Gauged.Stopped), (300, Gauged.Sound), (25, [0, 6, 40, -4, 200, 2]), (100, slower));

        Assert.Equal([280, 251], baseline["p"].Select(point => Math.Round(point.Readings["outlet"].Number, 6)));
        Assert.InRange(baseline["p"][0].Duration.TotalSeconds, 264, 273);
    }

    [Fact]
    public void A_corrected_gauge_height_does_not_look_like_wear()
    {
        Rig rig = new(Gauged.Sections.Replace("outlet, diameter: 10 m", "outlet, diameter: 10 m, height: -3 m"));
        rig.Engine.Use(Gauged.Learn(Yaml.Station(Gauged.Sections), (120, Gauged.Sound)));

        Assert.Empty(rig.Hold(400, Gauged.Sound).Active());
    }

    // The same flow against 3 m more lift, and then against 3 m less.
    [Fact]
    public void Without_a_discharge_gauge_a_shortfall_is_told_and_not_blamed()
    {
        string sections = Booster.Well.Replace("unit: m }", "unit: m, accuracy: 1 cm }").Replace("unit: l/s", "unit: l/s, accuracy: 1 %")
            .Replace("unit: Hz", "unit: Hz, accuracy: 0.05 Hz").Replace("25 m", "25 m, swing: 0 m");
        Rig rig = Gauged.WithBaseline(sections, [0, 10, 50]).Hold(400, -3, 10, 50);
        Assert.Equal(["p/pipe_burst"], rig.Active());

        rig.Hold(400, 3, 10, 50).Engine.TakeFrame();
        Assert.Equal(3, rig.Frame(3, 10, 50).Number("p", BaselineValues.UnexplainedLoss), 1e-6);
        Assert.Equal(["p/low_output"], rig.Active());
    }

    [Fact]
    public void A_measured_pipes_loss_is_trended_at_any_flow()
    {
        // Only a fitting, so that the loss goes with flow² exactly.
        const string Pipe = """
            sensors: { q: { unit: l/s, accuracy: 1 % }, dp: { unit: kPa, accuracy: 1 % } }
            pipes: { main: { length: 0 m, diameter: 100 mm, roughness: 0.1 mm, fittings: [5], flow: q, differential: dp } }
            """;

        Assert.Equal(25, Gauged.WithBaseline(Pipe, [10, 8]).Hold(60, 20, 40).Frame(20, 40).Number("main", BaselineValues.ExtraLoss), 1e-6);
    }
}
