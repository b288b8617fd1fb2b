using System.Text.Json.Nodes;
using PumpMonitor.Engine.Alarms;
using PumpMonitor.Engine.Frames;
using PumpMonitor.Engine.Values;
using PumpMonitor.Monitoring;
using PumpMonitor.Monitoring.Health;
using PumpMonitor.Tests.Engine;

namespace PumpMonitor.Tests.Web;

public class PumpPictureTests
{
    // With 0 m of suction head it has 10.1 m of NPSH, and needs 3 m. Its best flow is 50 m³/h.
    private const string Pump = """
        sensors: { q: { unit: m3/h }, s: { unit: barg }, on: { unit: on/off } }
        pumps:
          p:
            flow: q
            running: on
            suction: { pressure: s, diameter: 1 m }
            curve:
              speed: 2900 rpm
              points:
                - { flow: 0 m3/h, head: 30 m, efficiency: 0 %, npsh_required: 3 m }
                - { flow: 50 m3/h, head: 25 m, efficiency: 70 %, npsh_required: 3 m }
                - { flow: 80 m3/h, head: 15 m, efficiency: 50 %, npsh_required: 3 m }

        """;

    [Theory]
    [InlineData(50, 0, 1, 20, HealthState.Healthy, "is healthy")]
    [InlineData(0, 0, 0, 20, HealthState.Stopped, "is stopped")]
    [InlineData(34, 0, 1, 20, HealthState.Attention, "runs below its preferred flow")]
    [InlineData(61, 0, 1, 20, HealthState.Attention, "runs above its preferred flow")]
    [InlineData(0, 0, 1, 20, HealthState.Attention, "runs with no flow")]
    [InlineData(50, -0.8, 1, 2, HealthState.Attention, "is beyond a limit")]
    [InlineData(50, -0.65, 1, 20, HealthState.Warning, "is close to cavitating")]
    [InlineData(50, -0.8, 1, 20, HealthState.Critical, "is cavitating")]
    [InlineData(50, double.NaN, 1, 20, HealthState.Unknown, "cannot be judged")]
    [InlineData(0, 0, double.NaN, 20, HealthState.Unknown, "cannot be judged")]
    [InlineData(90, 0, 1, 20, HealthState.Unknown, "cannot be judged for sure")]
    public void A_pump_is_healthy_only_when_it_can_be_seen_to_be(double flow, double suction, double on, int seconds, HealthState state, string headline)
    {
        PumpHealth health = HealthOf(new Rig(Pump).Hold(seconds, flow, suction, on), flow, suction, on);

        Assert.Equal((state, headline), (health.State, health.Headline.OfOne));
    }

    [Fact]
    public void A_pump_whose_cavitation_alarms_are_off_is_not_healthy()
    {
        Rig rig = new(Pump + "alarms: { p/cavitation: { enabled: false }, p/cavitation_risk: { enabled: false } }");

        Assert.Equal(
            new PumpHealth(HealthState.Unknown, Headline.Is("not watched for cavitation"), "The station file turns its cavitation alarms off."),
            HealthOf(rig, 50, 0, 1));
    }

    // The curve gives 25 m, and a bar is 10.2 m.
    [Theory]
    [InlineData("2.3 barg", "is healthy")]
    [InlineData("2.1 barg", "has less head than its curve")]
    public void A_pump_over_a_tenth_under_its_curve_is_not_healthy(string discharge, string headline) =>
        Assert.Equal(headline, HealthOf(new Rig($"{Pump}    discharge: {{ pressure: {discharge}, diameter: 1 m }}"), 50, 0, 1).Headline.OfOne);

    [Theory]
    [InlineData(28, "is healthy")]
    [InlineData(24, "runs below its preferred flow")]
    [InlineData(56, "runs above its preferred flow")]
    public void The_verdict_follows_the_limits_of_the_pumps_own_alarms(double flow, string headline) =>
        Assert.Equal(headline, HealthOf(new Rig(Pump + "alarms: { p/off_bep: { below: 50 %, above: 110 % } }"), flow, 0, 1).Headline.OfOne);

    // 30 m of head is 10 l/s, and 23 m is 17 l/s, which is past the last NPSH point.
    [Theory]
    [InlineData(300, HealthState.Healthy)]
    [InlineData(230, HealthState.Unknown)]
    public void A_pump_with_no_meter_is_not_healthy_beyond_its_npsh_curve(double outlet, HealthState state) =>
        Assert.Equal(state, HealthOf(new Rig(Meterless("p")), outlet).State);

    [Fact]
    public void Two_pumps_that_are_alike_on_one_intake_get_one_verdict()
    {
        Rig rig = new(Meterless("p1", "p2"));
        Frame frame = rig.Frame(300);

        IEnumerable<PumpHealth> verdicts = new PumpChartBuilder(rig.Station).Of(frame).Select(pump => PumpHealth.Of(pump, frame, rig.Engine.Alarms.States));

        Assert.Equal([HealthState.Healthy, HealthState.Healthy], verdicts.Select(verdict => verdict.State));
    }

    [Fact]
    public void The_alarm_line_is_the_stations_own()
    {
        Rig rig = new(Pump + "alarms: { p/cavitation_risk: { ratio: 2 } }");

        Assert.Equal(6, new PumpChartBuilder(rig.Station).Of(rig.Frame(50, 0, 1))[0].NpshLimit, 9);
    }

    [Fact]
    public async Task Both_curves_of_each_parallel_pump_pass_through_its_predicted_point()
    {
        await using Served served = await new Served(
            Yaml.Station(Sites.Parallel(4)), "- { at: 0 s, noise: 0 }\n- { at: 0 s, pump: p2, speed: 90 % }\n- { at: 0 s, pump: p4, speed: 0 % }").StartAsync();

        JsonNode state = await served.GetAsync("state");

        foreach (var (pump, curve) in from pump in (string[])["p1", "p2", "p3"] from curve in (string[])["pump_curve", "system_curve"] select (pump, curve))
        {
            JsonNode values = state["frame"]!["values"]![pump]!, points = state["pumps"]![pump]![curve]!;
            int at = Array.IndexOf(points["flow_m3_h"].Numbers(), (double?)values["predicted_flow_m3_h"]);
            Assert.Equal((double)values["predicted_head_m"]!, points["head_m"].Numbers()[at]!.Value, 1e-4);
        }

        // The affinity laws: 40 m × 0.9², and 60 m³/h × 0.9 with 70 and 120 % of that.
        JsonNode slow = state["pumps"]!["p2"]!;
        Assert.Equal(
            [32.4, 54, 37.8, 64.8],
            [(double)slow["pump_curve"]!["head_m"]![0]!, (double)slow["bep_flow_m3_h"]!, (double)slow["preferred_from_m3_h"]!,
                (double)slow["preferred_to_m3_h"]!]);

        // Before the stopped pump gives any flow, it faces the lift and the loss that the others cause in the main.
        Assert.Equal(26 + (double)state["frame"]!["values"]!["main"]!["head_loss_m"]!, (double)state["pumps"]!["p4"]!["system_curve"]!["head_m"]![0]!, 0.01);
    }

    [Theory]
    [InlineData("drive", "pump_curve")]
    [InlineData("sump_level", "system_curve")]
    public async Task A_curve_goes_with_the_sensor_that_it_needs(string sensor, string curve)
    {
        await using Served served = await Served.BoosterAsync($"- {{ at: 0 s, sensor: {sensor}, fault: open }}");

        Assert.Empty((await served.GetAsync("state"))["pumps"]!["p1"]![curve]!["head_m"].Numbers());
    }

    // NIST SP 811's factors.
    [Theory]
    [InlineData("flow_m3_h", false, "gpm", 4.402868)]
    [InlineData("flow_m3_h", true, "cfm", 0.5885778)]
    [InlineData("pressure_gauge_kpa", false, "psig", 0.1450377)]
    [InlineData("differential_kpa", true, "inH2O", 4.014631)]
    [InlineData("temperature_c", false, "°F", 33.8)]
    [InlineData("volume_m3", false, "gal", 264.1721)]
    [InlineData("hydraulic_power_kw", false, "hp", 1.341022)]
    [InlineData("torque_nm", false, "lbf·ft", 0.7375621)]
    [InlineData("power_kw", false, "kW", 1)]
    public void One_of_a_key_in_us_units(string key, bool isGas, string unit, double expected)
    {
        DisplayUnit shown = DisplayUnits.Us(isGas).Of(ValueCatalog.Named(key).ValueUnit);

        Assert.Equal(unit, shown.Symbol);
        Assert.Equal(1, (shown.Scale + shown.Offset) / expected, 1e-6);
    }

    // With a suction gauge, each pump's flow follows from its own head. Its NPSH margin is then estimated, and names the pump in its reason.
    private static string Meterless(params string[] pumps) => $$"""
        {{Booster.Round}}
        sensors: { outlet: { unit: kPag } }
        pipes: { intake: { length: 5 m, diameter: 200 mm, roughness: 0.05 mm } }
        pumps:

        """ + string.Concat(pumps.Select(pump => $$"""
          {{pump}}:
            source: { level: 0 m, pipes: [intake] }
            suction: { pressure: 0 kPag, diameter: 1 m }
            discharge: { pressure: outlet, diameter: 1 m }
            curve: { speed: 50 Hz, tolerance: 3 %, points: [
              { flow: 0 l/s, head: 40 m, npsh_required: 2 m }, { flow: 15 l/s, head: 25 m, npsh_required: 3 m }, { flow: 25 l/s, head: 15 m } ] }

        """));

    private static PumpHealth HealthOf(Rig rig, params double[] values)
    {
        Frame frame = rig.Frame(values);
        return PumpHealth.Of(new PumpChartBuilder(rig.Station).Of(frame)[0], frame, rig.Engine.Alarms.States);
    }
}
