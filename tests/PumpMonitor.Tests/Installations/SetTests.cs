using PumpMonitor.Engine.Alarms;
using PumpMonitor.Engine.Frames;
using PumpMonitor.Engine.Values;
using PumpMonitor.Monitoring.Energy;
using PumpMonitor.Monitoring.FlowEstimation;
using PumpMonitor.Monitoring.Sets;
using PumpMonitor.Tests.Diagnosis;
using PumpMonitor.Tests.Engine;

namespace PumpMonitor.Tests.Installations;

/// <summary>
/// Two pumps on drives hold 5 barg from a supply of 2 barg. At a relative speed n and a flow of q times 10 m³/h, each makes 30 m × (1.4 n² − 0.4 q²)
/// and draws 2 kW × (0.45 n³ + 0.55 q n²). One metre is 10 kPa.
/// </summary>
public class SetTests
{
    private const double Step = 10;

    private const string Sections = $$"""
        {{Booster.Round}}
        sensors:
          inlet: { unit: barg }
          outlet: { unit: barg }
          n1: { unit: "%" }
          kw1: { unit: kW }
          n2: { unit: "%" }
          kw2: { unit: kW }
        sets: { set: { pumps: [p1, p2], holds: 5 barg } }
        pumps:
          p1: &pump
            speed: n1
            electrical_power: kw1
            suction: { pressure: inlet, diameter: 10 m }
            discharge: { pressure: outlet, diameter: 10 m }
            nameplate: { flow: 10 m3/h, head: 30 m, shut_off_head: 42 m }
          p2: { <<: *pump, speed: n2, electrical_power: kw2 }
        """;

    // With a tolerance of 10 %, 30 m is at 8.165 to 11.08 m³/h. The two pumps' half-widths add, with 4 % for the sensors.
    [Fact]
    public void A_set_sums_its_pumps_and_their_errors_do_not_cancel()
    {
        Frame frame = new Rig(Sections).Frame(2, 5, 100, 2, 100, 2);

        Assert.Equal(2, frame.Number("set", SetValues.PumpsRunning));
        Assert.Equal(4, frame.Number("set", MeasuredValues.Power));
        Assert.Equal(20, frame.Number("set", EstimateValues.EstimatedFlow), 0.02);
        Assert.Equal(double.Hypot(2 * (10 - (10 * Math.Sqrt((1.4 - (1 / 0.9)) / 0.4))), 0.8), frame.HalfWidth("set", EstimateValues.EstimatedFlow)!.Value, 0.1);
        Assert.Equal(0.2, frame.Number("set", EnergyValues.SpecificEnergy), 0.001);
    }

    [Fact]
    public void Small_demands_and_idling_before_sleep_raise_nothing() => Assert.Empty(AfterDays(2).EverRaised());

    [Fact]
    public void Idling_does_not_add_up_over_a_night_of_short_runs()
    {
        Rig rig = AfterDays(1);
        for (int run = 0; run < 8; run++)
        {
            rig.Hold(120, 2, 5.2, 85, 0.55, 0, 0).Hold(200, 2, 5, 0, 0, 0, 0);
            rig.Hold(120, 2, 5.2, 0, 0, 85, 0.55).Hold(200, 2, 5, 0, 0, 0, 0);
        }

        Assert.Empty(rig.EverRaised());
    }

    [Fact]
    public void A_message_gives_pressures_in_bar_when_the_gauges_are()
    {
        AlarmState alarm = new Rig(Sections, Step).Hold(200, 2, 3, 100, 2, 100, 2).Engine.Alarms.States.Single(each => each.Id == "set/low_pressure");

        Assert.Contains("is 3.00 barg, and it should hold 5.00 barg", alarm.Message);
        Assert.Contains("is 43.5 psig, and it should hold 72.5 psig", alarm.UsMessage.ToString());
    }

    [Fact]
    public void Drives_whose_speed_is_not_read_are_not_held_to_a_usual_load()
    {
        Rig rig = new(
            """
            sensors: { inlet: { unit: barg }, outlet: { unit: barg }, kw1: { unit: kW }, kw2: { unit: kW } }
            pumps:
              p1: &pump { electrical_power: kw1, suction: { pressure: inlet, diameter: 10 m }, discharge: { pressure: outlet, diameter: 10 m } }
              p2: { <<: *pump, electrical_power: kw2 }
            """,
            Step);
        for (int run = 0; run < 12; run++)
        {
            rig.Hold(300, 2, 5, 1.0, 0).Hold(300, 2, 5, 1.6, 0).Hold(300, 2, 5, 0, 0);
        }

        rig.Hold(200, 2, 5, 2.2, 0).Hold(200, 2, 5, 0.4, 0);

        Assert.DoesNotContain(rig.EverRaised(), alarm => alarm.StartsWith("p1/", StringComparison.Ordinal));
    }

    [Fact]
    public void A_glitch_of_the_speed_at_the_end_of_a_soft_stop_is_no_dry_run()
    {
        Rig rig = new("""
            sensors: { q: { unit: m3/h }, n: { unit: "%" }, kw: { unit: kW } }
            pumps:
              p:
                flow: q
                speed: n
                shaft_power: kw
                curve:
                  points:
                    - { flow: 0 m3/h, head: 40 m, shaft_power: 1 kW }
                    - { flow: 10 m3/h, head: 30 m, shaft_power: 2 kW }
                    - { flow: 15 m3/h, head: 18 m, shaft_power: 2.3 kW }
            """);
        rig.Hold(60, 10, 100, 2).Hold(8, 0, 60, 0.22).Hold(2, 0, 20, 0.01).Hold(1, 0, 60, 0).Hold(20, 0, 0, 0);

        Assert.Empty(rig.EverRaised());
    }

    [Fact]
    public void An_air_locked_pump_runs_dry_although_the_common_gauge_shows_a_full_head()
    {
        Rig rig = AfterDays(1).Hold(120, 2, 5, 95, 0.3, 95, Duty(q: 0.8)[3]);

        Assert.Equal(["p1/dry_run"], rig.Active().Where(alarm => !alarm.Contains('<')));
    }

    [Fact]
    public void A_worn_pump_turns_faster_and_draws_less_than_that_speed_did() =>
        Assert.Contains("p1/pump_wear", AfterDays(1).Hold(400, Duty(q: 0.5, headLeft: 0.87)).Active());

    [Fact]
    public void A_set_that_does_not_sleep_is_told_after_half_an_hour()
    {
        Rig rig = AfterDays(1).Hold(1700, Duty(q: 0));

        Assert.Empty(rig.Active());
        Assert.Equal(["p1/long_run"], rig.Hold(200, Duty(q: 0)).Active());
    }

    [Fact]
    public void A_failing_supply_explains_the_low_pressure() =>
        Assert.Equal(["set/low_pressure < set/low_suction", "set/low_suction"], AfterDays(1).Hold(400, 0.2, 3.6, 100, 1.66, 100, 1.66).Active());

    [Fact]
    public void A_low_pressure_at_full_load_and_the_usual_supply_is_a_burst() =>
        Assert.Equal(["set/low_pressure < set/pipe_burst", "set/pipe_burst"], AfterDays(1).Hold(400, 1.9, 3.9, 100, 2.38, 100, 2.38).Active());

    // The first pump alone at 30 m.
    private static double[] Duty(double q, double headLeft = 1)
    {
        double n = Math.Sqrt(((1 / headLeft) + (0.4 * q * q)) / 1.4);
        return [2, 5, 100 * n, 2 * n * n * ((0.45 * n) + (0.55 * q)), 0, 0];
    }

    // In each hour one pump meets every demand from its best flow down to none, idles for five minutes, and sleeps.
    private static Rig AfterDays(int days)
    {
        Rig rig = new(Sections, Step);
        for (int hour = 0; hour < 24 * days; hour++)
        {
            foreach (double q in Enumerable.Range(0, 21).Select(i => 1 - (i / 20.0)))
            {
                double[] first = Duty(q);
                rig.Hold(q == 0 ? 300 : 120, hour % 2 == 0 ? first : [2, 5, 0, 0, first[2], first[3]]);
            }

            rig.Hold(900, 2, 4.8, 0, 0, 0, 0);
        }

        return rig;
    }
}
