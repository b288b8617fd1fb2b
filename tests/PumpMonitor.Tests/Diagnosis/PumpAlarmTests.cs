using System.Text.Json;
using PumpMonitor.Engine.Alarms;
using PumpMonitor.Engine.Frames;
using PumpMonitor.Engine.Values;
using PumpMonitor.Monitoring.Cycling;
using PumpMonitor.Monitoring.Energy;
using PumpMonitor.Tests.Engine;

namespace PumpMonitor.Tests.Diagnosis;

public class PumpAlarmTests
{
    private const string TwoMeters = """
        sensors: { a: { unit: l/s, accuracy: 1 % }, b: { unit: l/s, accuracy: 1 % }, total: { unit: l/s, accuracy: 1 % } }
        pipes: { main: { length: 10 m, diameter: 200 mm, roughness: 0.1 mm, flow: total } }
        pumps:
          p1: { flow: a, minimum_flow: 8 l/s, destination: { level: 5 m, pipes: [main] } }
          p2: { flow: b, destination: { level: 5 m, pipes: [main] } }

        """;

    [Theory]
    [InlineData(0, 0, 400, 2, "p/dead_head", "p/low_flow < p/dead_head", "p/off_bep < p/dead_head")]
    [InlineData(0, 0, 5, 0.4, "p/dry_run", "p/low_flow < p/dry_run", "p/off_bep < p/dry_run")]
    [InlineData(0, 0, 200, 0.4, "p/dry_run", "p/low_flow < p/dry_run", "p/off_bep < p/dry_run")]
    [InlineData(0, 0, 200, 2, "p/dead_head", "p/low_flow < p/dead_head", "p/off_bep < p/dead_head")]
    [InlineData(3, 0, 370, 2.6, "p/low_flow", "p/off_bep < p/low_flow")]
    [InlineData(6.9, 0, 330, 3.5, "p/off_bep")]
    [InlineData(7.1, 0, 330, 3.5)]
    [InlineData(11.9, 0, 280, 4.6)]
    [InlineData(12.1, 0, 280, 4.6, "p/off_bep")]
    [InlineData(15.1, 0, 250, 5.4, "p/off_bep < p/run_out", "p/run_out")]
    [InlineData(18, -32.4, 190, 6, "p/cavitation_risk < p/run_out", "p/off_bep < p/run_out", "p/run_out")]
    public void One_fault_has_one_leading_alarm(double litres, double inlet, double outlet, double kilowatts, params string[] expected) =>
        Assert.Equal(expected, new Rig(Gauged.Sections).Hold(20, Gauged.Sound).Hold(310, 0, litres, 50, inlet, outlet, kilowatts).Active());

    [Fact]
    public void A_pump_that_vapour_locks_is_led_by_its_cavitation() => Assert.Equal(
        ["p/cavitation", "p/cavitation_risk < p/cavitation", "p/dry_run < p/cavitation", "p/low_flow < p/cavitation"],
        new Rig(Gauged.Sections).Hold(20, Gauged.Sound).Hold(60, -8, 0, 50, -80, -60, 1).Active());

    [Theory]
    [InlineData(400, 1.9, "p/dead_head")]
    [InlineData(5, 0.4, "p/dry_run")]
    public void No_flow_is_told_without_a_meter_too(double outlet, double kilowatts, string leader)
    {
        string sections = Gauged.Sections.Replace("flow: q\n", "\n").Replace("efficiency: 0 %", "shaft_power: 2 kW")
            .Replace("efficiency: 70 %", "shaft_power: 4.3 kW")
            .Replace("efficiency: 60 %", "shaft_power: 6.6 kW");

        Assert.Equal([leader], new Rig(sections).Hold(60, 0, 0, 50, 0, outlet, kilowatts).Active().Where(alarm => !alarm.Contains('<')));
    }

    // With a tolerance of 8 %, a head of 40 m allows up to 3 l/s: (40 − 3) × 1.08. With 1 %, it allows only 0.4 l/s.
    [Theory]
    [InlineData("", "p/low_flow", "p delivers an estimated 0 to 10.7 m³/h, which may be no flow at all")]
    [InlineData("tolerance: 1 %, ", "p/dead_head", "p runs with little or no flow")]
    public void A_head_at_shut_off_is_critical_only_if_it_allows_no_real_flow(string tolerance, string alarm, string message)
    {
        string sections = Gauged.Sections.Replace("flow: q\n", "\n").Replace("shaft_power: shaft", "").Replace("minimum_flow: 4 l/s", "")
            .Replace("curve: { ", $"curve: {{ {tolerance}");

        Rig rig = new Rig(sections).Hold(60, 0, 0, 50, 0, 400, 0);

        Assert.Equal([alarm], rig.Active());
        Assert.StartsWith(message, rig.Alarm(alarm).Message);
    }

    [Fact]
    public void A_meter_stuck_at_zero_is_suspected() => Assert.EndsWith(
        "By its curve it delivers about 36 m³/h, though, so the flow meter may have failed.",
        new Rig(Gauged.Sections).Hold(60, 0, 0, 50, 0, 300, 4.4).Alarm("p/dead_head").Message);

    [Fact]
    public void A_dry_pump_is_told_while_air_blinds_its_meter() =>
        Assert.Equal(
            ["p/dry_run", "p/low_flow < p/dry_run", "q/sensor_fault"],
            new Rig(Gauged.Sections).Hold(20, Gauged.Sound).Hold(10, 0, double.NaN, 50, 0, 5, 0.4).Active());

    // With a false flow under 40 % of the usual one, head or power tells it; with a greater one, it takes both.
    [Theory]
    [InlineData(3, 5, 0.4, true)]
    [InlineData(3, 200, 0.4, true)]
    [InlineData(3, 5, 2, true)]
    [InlineData(9, 5, 0.4, true)]
    [InlineData(9, 300, 0.4, false)]
    [InlineData(9, 5, 4, false)]
    public void A_dry_pump_is_told_while_air_gives_its_meter_a_false_flow(double litres, double outlet, double kilowatts, bool isDry) =>
        Assert.Equal(isDry, new Rig(Gauged.Sections).Hold(20, Gauged.Sound).Hold(10, 0, litres, 50, 0, outlet, kilowatts).Alarm("p/dry_run").IsActive);

    [Fact]
    public void A_closed_valve_is_told_by_the_gauges_while_the_meter_has_failed()
    {
        Rig rig = new Rig(Gauged.Sections.Replace("shaft_power: shaft", "").Replace("curve: { ", "curve: { tolerance: 2 %, "))
            .Hold(20, Gauged.Sound).Hold(60, 0, double.NaN, 50, 0, 400, 2).Hold(20, 0, double.NaN, 50, 0, 300, 4.3);

        Assert.Equal([(50, true), (90, false)], rig.ChangesOf("p/dead_head"));
    }

    // 37 m may be a shut-off head that is 8 % under the curve's.
    [Fact]
    public void Gauges_that_allow_no_flow_do_not_clear_what_the_meter_raised() => Assert.Equal(
        [(50, true)],
        new Rig(Gauged.Sections.Replace("shaft_power: shaft", "")).Hold(20, Gauged.Sound).Hold(60, 0, 0, 50, 0, 370, 2).Hold(60, 0, double.NaN, 50, 0, 370, 2)
            .ChangesOf("p/dead_head"));

    [Fact]
    public void A_hunting_drive_only_delays_the_alarms_on_no_flow()
    {
        Rig rig = new Rig(Booster.Well).Hold(20, 0, 10, 50);
        for (int second = 0; second < 200; second++)
        {
            rig.Sample(0, 0, 44 + (Math.Abs(((second + 1) % 20) - 10) / 2.0));
        }

        // The fault's first 140 s count as a ramp.
        Assert.Equal([(163, true)], rig.ChangesOf("p/low_flow"));
        Assert.Equal([(190, true)], rig.ChangesOf("p/dead_head"));
    }

    [Fact]
    public void A_pump_too_slow_for_its_lift_is_told_so() => Assert.Contains(
        "run it faster next time: it must lift 20.0 m", new Rig(Gauged.Sections).Hold(60, 0, 0, 30, 0, 144, 0.43).Alarm("p/dead_head").Message);

    // Under 35 Hz it cannot lift its 20 m.
    [Fact]
    public void A_slow_ramp_up_and_down_raises_nothing()
    {
        Rig rig = new(Booster.Well.Replace("25 m", "20 m"));
        foreach (double hertz in Enumerable.Range(0, 200).Select(second => 50 - (Math.Abs(second - 100) / 2.0)))
        {
            rig.Sample(0, Math.Max(0, ((40 * hertz * hertz / 2500) - 20) / 2), hertz);
        }

        Assert.DoesNotContain(rig.AlarmEvents, alarmEvent => alarmEvent.State.IsActive);
    }

    [Fact]
    public void A_follower_names_its_leader_in_its_event_and_leads_again_when_that_is_shelved()
    {
        Rig rig = new Rig(Booster.Well).Hold(20, -6, 10, 50);
        AlarmEvent raised = rig.AlarmEvents.Single(alarmEvent => alarmEvent.State.Id == "p/cavitation_risk");
        using JsonDocument json = JsonDocument.Parse(FrameJson.Bytes(writer => AlarmJson.WriteEvent(writer, raised)));
        rig.Engine.Alarms.Execute(new AlarmCommand(AlarmAction.Shelve, "p/cavitation", TimeSpan.FromHours(1)), rig.Now, DateTimeOffset.UnixEpoch);

        Assert.Equal(("raised", "p/cavitation"), (json.RootElement.GetProperty("change").GetString(), json.RootElement.GetProperty("cause").GetString()));
        Assert.Equal("p/cavitation", AlarmJson.ReadState("p/cavitation_risk", json.RootElement).Cause);
        Assert.True(rig.AlarmEvents[^1] is { Change: null, State: { Id: "p/cavitation_risk", IsActive: true, Cause: null } });
    }

    [Theory]
    [InlineData("", 15, false)]
    [InlineData("", 16, true)]
    [InlineData("alarms: { p/short_cycling: { starts_per_hour: 4 } }", 5, true)]
    public void Too_many_starts_within_an_hour_raise_and_an_hours_rest_clears(string alarms, int starts, bool raises)
    {
        Rig rig = new(Booster.Well + alarms);
        for (int start = 0; start < starts; start++)
        {
            rig.Hold(100, 0, 0, 0).Hold(100, 0, 10, 50);
        }

        Assert.Equal(starts, rig.Frame(0, 10, 50).Number("p", CyclingValues.StartsLastHour));
        Assert.Equal(raises ? ["p/short_cycling"] : [], rig.Active());
        Assert.Empty(rig.Hold(3600, 0, 0, 0).Active());
    }

    [Fact]
    public void Reverse_flow_raises_after_a_run_down_and_outlasts_the_next_start()
    {
        Rig rig = new Rig(Booster.Well).Hold(20, 0, -3, 0).Hold(60, 0, -0.2, 0).Hold(40, 0, -1, 0).Hold(60, 0, 10, 50).Hold(20, 0, 0, 0);

        Assert.Equal([(110, true), (190, false)], rig.ChangesOf("p/reverse_flow"));
    }

    [Theory]
    [InlineData("type: orifice, taps: corner", -2, 0, "m/meter_fault < p/reverse_flow", "p/reverse_flow")]
    [InlineData("type: venturi, finish: machined", 2, 0, "p/reverse_flow", "p/running_mismatch < p/reverse_flow")]
    [InlineData("type: venturi, finish: machined", 2, 4, "p/running_mismatch")]
    public void A_differential_meter_tells_reverse_flow_as_far_as_it_can(string type, double kilopascals, double kilowatts, params string[] expected)
    {
        string sections = Booster.Well.Replace("q: { unit: l/s }", "dp: { unit: kPa, accuracy: 0.05 kPa }, motor: { unit: kW }")
            .Replace("flow: q", "flow: m\n    electrical_power: motor")
            + $"meters: {{ m: {{ {type}, pipe_diameter: 150 mm, throat_diameter: 75 mm, differential: dp }} }}";

        Assert.Equal(expected, new Rig(sections).Hold(70, 0, kilopascals, kilowatts, 0).Active());
    }

    [Theory]
    [InlineData(10, 20.5)]
    [InlineData(10, 21, "main/flow_mismatch")]
    [InlineData(0, 20, "main/flow_mismatch", "p1/low_flow < main/flow_mismatch")]
    public void A_mains_meter_is_held_against_those_of_its_pumps(double first, double total, params string[] expected) =>
        Assert.Equal(expected, new Rig(TwoMeters).Hold(120, first, 10, total).Active());

    [Fact]
    public void Any_two_flows_can_be_held_against_each_other_within_their_errors()
    {
        const string Bench = "sensors: { a: { unit: l/s, accuracy: 5 % }, b: { unit: l/s, accuracy: 1 % } }\nalarms: { a/flow_mismatch: { with: b } }";

        // The difference has a half-width of about 0.55 l/s.
        Assert.Empty(new Rig(Bench).Hold(120, 10.7, 10).Active());
        Assert.StartsWith("'a' gives 39.6 m³/h and 'b' 36 m³/h", new Rig(Bench).Hold(120, 11, 10).Alarm("a/flow_mismatch").Message);
        Assert.Contains("'c'", Yaml.Problem(Bench.Replace("with: b", "with: c")));
        Assert.Contains(new Rig(Bench.Replace(", accuracy: 1 %", "")).Engine.Omissions, omission => omission.Need == "an 'accuracy' for 'b'");
    }

    [Fact]
    public async Task Sensors_that_fail_with_their_converter_have_one_leading_alarm()
    {
        using Live live = new(Yaml.BuiltIn("field-station"), "- { at: 1 s, device: adc2, fault: unplugged }");
        await live.RunAsync(8);

        Assert.Equal(
            [("sump_level/sensor_fault", null), ("drive/sensor_fault", "sump_level/sensor_fault"), ("motor/sensor_fault", "sump_level/sensor_fault")],
            live.Service.Alarms.Where(alarm => alarm.IsActive).Select(alarm => (alarm.Id, alarm.Cause)));
    }

    // An hour each at 100, 200 and 50 % of the best flow. At twice that flow the efficiency is 60 % against 70 %.
    [Fact]
    public void Energy_and_time_are_counted_by_where_on_its_curve_a_pump_runs()
    {
        Rig rig = new Rig(Gauged.Sections.Replace("shaft_power: shaft", "electrical_power: shaft"))
            .Hold(3600, 0, 10, 50, 0, 300, 4.5).Hold(3600, 0, 20, 50, 0, 200, 7);
        rig.Engine.TakeFrame();
        Frame frame = rig.Frame(0, 20, 50, 0, 200, 7);

        Assert.Equal(7 / 72.0, frame.Number("p", EnergyValues.SpecificEnergy), 1e-9);
        Assert.Equal(1, frame.Number("p", EnergyValues.OffBepEnergy), 0.001);
        frame = rig.Hold(3600, 0, 5, 50, 0, 350, 3).Hold(3600, Gauged.Stopped).Frame(Gauged.Stopped);
        Assert.All((ValueDefinition[])[EnergyValues.BelowPreferredHours, EnergyValues.PreferredHours, EnergyValues.AbovePreferredHours],
            key => Assert.Equal(1, frame.Number("p", key), 0.001));
    }
}
