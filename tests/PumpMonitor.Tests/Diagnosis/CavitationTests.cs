using PumpMonitor.Engine.Frames;
using PumpMonitor.Engine.Values;
using PumpMonitor.Monitoring.Cavitation;
using PumpMonitor.Tests.Engine;

namespace PumpMonitor.Tests.Diagnosis;

public class CavitationTests
{
    // At 15 l/s the pump requires 1 m more, and the suction side's 1 m of loss grows to 2.25 m.
    [Theory]
    [InlineData(-2, 10, -30, 2, 0, 0)]
    [InlineData(0, 10, -40, 0, 3, 0)]
    [InlineData(0, 15, -22.5, 0, 0, 2.25)]
    [InlineData(-0.5, 15, -37.5, 0.5, 1, 2.25)]
    [InlineData(1, 5, 7.5, -1, 0, -1.75)]
    public void Lost_margin_is_split_into_metres_that_add_up(double level, double litres, double inlet, double toLevel, double toSuction, double toFlow)
    {
        Rig rig = new Rig(Gauged.Sections).Hold(10, Gauged.Sound);
        rig.Engine.TakeFrame();
        Frame frame = rig.Frame(level, litres, 50, inlet, 280, 4.3);

        Assert.Equal(toLevel, frame.Number("p", MarginLossValues.ToLevel), 1e-6);
        Assert.Equal(toSuction, frame.Number("p", MarginLossValues.ToSuction), 1e-6);
        Assert.Equal(toFlow, frame.Number("p", MarginLossValues.ToFlow), 1e-6);
        Assert.Equal(4 - toLevel - toSuction - toFlow, frame.Number("p", NpshValues.Margin), 1e-6);
    }

    // Steam tables: (101.325 − 2.339) kPa at 998.2 kg/m³ is 10.112 m, and (101.325 − 19.946) kPa at 983.2 kg/m³ is 8.440 m.
    [Fact]
    public void Warmer_water_takes_its_metres_as_temperature()
    {
        Rig rig = new Rig(Booster.Well.Replace(Booster.Round, "fluid: { temperature: t }\n").Replace("drive: {", "t: { unit: degC }, drive: {"))
            .Hold(10, 0, 10, 20, 50);
        rig.Engine.TakeFrame();
        Frame frame = rig.Frame(0, 10, 60, 50);

        Assert.Equal(10.112 - 8.440, frame.Number("p", MarginLossValues.ToTemperature), 0.002);
        Assert.Equal((0, 0), (frame.Number("p", MarginLossValues.ToLevel), frame.Number("p", MarginLossValues.ToFlow)));
    }

    [Fact]
    public void A_pump_that_cavitates_from_the_start_has_no_reference_until_it_has_a_baseline()
    {
        double[] starved = [-5, 10, 50, -60, 230, 4.3];

        Assert.Equal(Status.Idle, new Rig(Gauged.Sections).Hold(60, starved).Frame(starved).At("p", MarginLossValues.ToLevel).Status);
        Assert.Equal(5, Gauged.WithBaseline().Frame(starved).Number("p", MarginLossValues.ToLevel), 1e-6);
    }

    // NPSH available is 9 m + level, and the limit is 2 m + 0.2 m for each l/s + the margin.
    // In the last case the level must rise, and each metre brings 30/28 l/s.
    [Theory]
    [InlineData("", -3, -4, 15)]
    [InlineData("", 0, -4, 20)]
    [InlineData("alarms: { p/cavitation_risk: { margin: 2.5 m } }", -3, -3 + (0.5 / (1 - (0.2 * 30 / 28))), 7.5)]
    public void The_headroom_ends_where_the_first_alarm_raises(string alarms, double level, double lowestLevel, double highestLitres)
    {
        Frame frame = new Rig(Booster.Well + alarms).Frame(level, 10, 50);

        Assert.Equal(lowestLevel, frame.Number("p", HeadroomValues.LowestSafeLevel), 1e-6);
        Assert.Equal(3.6 * highestLitres, frame.Number("p", HeadroomValues.HighestSafeFlow), 1e-6);
    }

    // 9 m − Q²/100 = 3 m + 0.2 Q at Q = −10 + √700.
    [Fact]
    public void The_highest_safe_flow_counts_the_suction_loss_that_it_would_bring() =>
        Assert.Equal(3.6 * (Math.Sqrt(700) - 10), new Rig(Gauged.Sections).Frame(Gauged.Sound).Number("p", HeadroomValues.HighestSafeFlow), 1e-4);

    // Lifting 29.2 m, 40 n² − Q n = 29.2; with 4.8 m available, 2 n² + 0.2 Q n = 3.8. So n² = 0.964.
    [Fact]
    public void The_highest_safe_speed_follows_the_system_curve() =>
        Assert.Equal(100 * Math.Sqrt(0.964), new Rig(Booster.Well).Frame(-4.2, 10.8, 50).Number("p", HeadroomValues.HighestSafeSpeed), 1e-6);

    [Fact]
    public void A_level_that_must_rise_is_uncertain_where_the_flow_that_it_brings_is_not_known()
    {
        Rig rig = new Rig(Booster.Well.Replace("destination: { level: 25 m }", "")).Hold(20, -4.5, 10, 50);

        Assert.Equal((-4, Status.Uncertain),
            (rig.Frame(-4.5, 10, 50).Number("p", HeadroomValues.LowestSafeLevel), rig.Frame(-4.5, 10, 50).At("p", HeadroomValues.LowestSafeLevel).Status));
        Assert.DoesNotContain("a level above", rig.Alarm("p/cavitation_risk").Message);
    }

    [Fact]
    public void Where_no_flow_is_safe_none_is_given()
    {
        Frame frame = new Rig(Booster.Well).Frame(-6.5, 8.5, 50);

        Assert.Equal(Status.Idle, frame.At("p", HeadroomValues.HighestSafeFlow).Status);
        Assert.Equal(Status.Idle, frame.At("p", HeadroomValues.HighestSafeSpeed).Status);
    }

    [Fact]
    public void No_flow_or_speed_is_advised_that_is_under_the_pumps_minimum()
    {
        Frame frame = new Rig(Booster.Well.Replace("4 l/s", "10.5 l/s")).Frame(-4.2, 10.8, 50);

        Assert.Equal((Status.Idle, Status.Idle), (frame.At("p", HeadroomValues.HighestSafeFlow).Status, frame.At("p", HeadroomValues.HighestSafeSpeed).Status));
    }

    [Fact]
    public void With_no_meter_a_cavitating_pump_gets_no_figure_that_rests_on_its_flow()
    {
        Rig rig = new Rig(Gauged.Sections.Replace("flow: q\n", "\n").Replace("shaft_power: shaft", ""))
            .Hold(20, 0, 0, 50, -10, 290, 0).Hold(5, -0.3, 0, 50, -70, 200, 0);

        Assert.Matches(@"requires [\d.]+ m\. Raise the suction level, clear the strainer [^.]*\. This rests on", rig.Alarm("p/cavitation").Message);
        rig.Engine.TakeFrame();
        Frame frame = rig.Frame(-0.3, 0, 50, -70, 200, 0);
        Assert.All((ValueDefinition[])[HeadroomValues.LowestSafeLevel, HeadroomValues.HighestSafeFlow, MarginLossValues.ToFlow],
            key => Assert.False(frame.At("p", key).IsUsable));
    }

    [Fact]
    public void The_alarm_says_what_took_the_margin_and_what_would_give_it_back()
    {
        Rig rig = new Rig(Booster.Well).Hold(20, 0, 10, 50).Hold(5, -4.2, 10.8, 50);

        Assert.Equal(
            "p is close to cavitating: NPSH available is 4.80 m and it requires 4.16 m. It has lost 4.2 m to a lower suction level or pressure. "
            + "Raise the suction level, or stop the pump sooner. "
            + "As things stand, it needs a level above -3.7 m, a flow brought down to 32.4 m³/h or a speed brought down to 98 %.",
            rig.Alarm("p/cavitation_risk").Message);
    }

    [Fact]
    public void A_pump_that_needs_more_npsh_at_low_flow_is_not_told_to_slow_down()
    {
        Rig rig = new Rig(Booster.Well.Replace("npsh_required: 2 m", "npsh_required: 10 m")).Hold(20, -2, 10, 50).Hold(5, -2, 3, 50);

        Assert.Contains("Bring the flow back up", rig.Alarm("p/cavitation_risk").Message);
        Assert.DoesNotContain("down to", rig.Alarm("p/cavitation_risk").Message);
    }
}
