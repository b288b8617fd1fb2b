using CsCheck;
using PumpMonitor.Engine.Frames;
using PumpMonitor.Engine.Values;
using PumpMonitor.Monitoring.Cavitation;
using PumpMonitor.Monitoring.Duty;
using PumpMonitor.Monitoring.Energy;
using PumpMonitor.Monitoring.Meters;
using PumpMonitor.Monitoring.Pipes;
using PumpMonitor.Monitoring.Running;

namespace PumpMonitor.Tests.Engine;

public class PhysicsTests
{
    // 100 mm and 50 mm bores, at a flow that gives 1 m/s and 4 m/s.
    private const double Flow = Math.PI * 2.5;

    private const string Gauges = $$"""
        {{Booster.Round}}
        sensors: { q: { unit: l/s }, inlet: { range: [-1 barg, 1 barg] }, outlet: { unit: kPaa }, torque: { unit: Nm }, motor: { unit: kW } }
        pumps:
          p:
            flow: q
            torque: torque
            electrical_power: motor
            elevation: 1 m
            suction: { pressure: inlet, diameter: 100 mm, height: 1.5 m }
            discharge: { pressure: outlet, diameter: 50 mm }
            curve: { speed: 1500 rpm, points: [{ flow: 0 l/s, head: 40 m }, { flow: 20 l/s, head: 20 m }] }
        """;

    [Fact]
    public void Head_npsh_and_power_follow_from_two_gauges()
    {
        Frame frame = new Rig(Gauges).Frame(Flow, -0.2, 380, 20, 4);
        const double Head = ((380 - 80) / 10.0) + (1 - 1.5) + ((16 - 1) / 20.0);

        Assert.Equal(Head, frame.Number("p", DutyValues.Head), 1e-9);
        Assert.Equal(((80 - 10) / 10.0) + 0.5 + (1 / 20.0), frame.Number("p", NpshValues.Available), 1e-9);
        Assert.Equal(10 * Flow * Head / 1000, frame.Number("p", EfficiencyValues.HydraulicPower), 1e-9);
        Assert.Equal(100 * 10 * Flow * Head / (20 * 50 * Math.PI), frame.Number("p", EfficiencyValues.Efficiency), 1e-9);
        Assert.Equal(10 * Flow * Head / 40, frame.Number("p", EfficiencyValues.WireToWater), 1e-9);
        Assert.Null(frame["p", NpshValues.Margin]);
    }

    [Fact]
    public void A_bad_reading_takes_only_what_depends_on_it()
    {
        Frame frame = new Rig(Gauges).Frame(Flow, -0.2, double.NaN, 20, 4);

        Assert.Equal(
            ["pressure_absolute_kpa", "flow_from_head_m3_h", "head_m", "hydraulic_power_kw", "efficiency_pct", "wire_to_water_pct"],
            frame.Layout.Fields.Where(field => frame[field].Status is not (Status.Good or Status.Idle)).Select(field => field.Definition.Key));
        Assert.Equal(Reading.Bad("outlet: open loop", QualityReasons.SensorFault), frame.At("p", DutyValues.Head));
    }

    [Theory]
    [InlineData(-1.001, "inlet: below vacuum")]
    [InlineData(1.21, "inlet: far outside its range of -1 to 1 barg")]
    [InlineData(1.2, null)]
    public void An_impossible_reading_is_bad(double inlet, string? reason) =>
        Assert.Equal(reason, new Rig(Gauges).Frame(Flow, inlet, 380, 20, 4).At("p", NpshValues.Available).Reason);

    [Fact]
    public void Curves_follow_the_affinity_laws()
    {
        Frame frame = new Rig(Booster.Well).Frame(5, 8, 40);

        Assert.Equal(0.64 * 30, frame.Number("p", DutyValues.CurveHead), 1e-9);
        Assert.Equal(0.64 * 4, frame.Number("p", NpshValues.Required), 1e-9);
        Assert.Equal(100, frame.Number("p", DutyValues.BepFlow), 1e-9);

        // 0.64 (40 − Q/0.8) = 20 m of lift.
        Assert.Equal(3.6 * 7, frame.Number("p", PredictedDutyValues.Flow), 1e-9);
    }

    [Fact]
    public void A_stopped_pump_has_idle_values_and_keeps_its_npsh_available()
    {
        Frame frame = new Rig(Booster.Well).Frame(-1, 0, 2.5);

        Assert.All(
            [DutyValues.Head, DutyValues.CurveHead, NpshValues.Margin, PredictedDutyValues.Flow, EfficiencyValues.HydraulicPower],
            key => Assert.Equal(Status.Idle, frame.At("p", key).Status));
        Assert.Equal((0, 8), (frame.Number("p", RunningValues.Running), frame.Number("p", NpshValues.Available)));
    }

    [Fact]
    public void Beyond_the_curve_a_value_keeps_its_number_and_is_uncertain()
    {
        Reading required = new Rig(Booster.Well).Frame(0, 25, 50).At("p", NpshValues.Required);

        Assert.Equal(Status.Uncertain, required.Status);
        Assert.Equal(7, required.Value, 1e-9);
    }

    [Fact]
    public void A_fallback_stands_in_and_makes_its_dependants_uncertain()
    {
        Frame frame =
            new Rig("fluid: { temperature: t }\nsensors: { t: { unit: degC, fallback: 60 degC } }\npumps: { p: { source: { level: 0 m } } }").Frame(-127);

        Assert.Equal(Status.Bad, frame.At("t", MeasuredValues.Temperature).Status);
        Assert.Equal(Status.Uncertain, frame.At("p", NpshValues.Available).Status);

        // Steam tables at 60 °C: 19.946 kPa and 983.2 kg/m³.
        Assert.Equal((101_325 - 19_946) / (983.2 * 9.80665), frame.Number("p", NpshValues.Available), 0.001);
    }

    [Fact]
    public void A_failed_barometer_leaves_the_head_between_two_gauges()
    {
        Frame frame = new Rig("""
            site: { atmosphere: air }
            sensors: { air: { unit: hPa }, a: { unit: mH2O, reference: gauge }, b: { unit: mH2O, reference: gauge } }
            pumps: { p: { suction: { pressure: a, diameter: 2 in }, discharge: { pressure: b, diameter: 2 in } } }
            """).Frame(double.NaN, 1, 21);

        Assert.Equal(20 * 1000 / 998.2, frame.Number("p", DutyValues.Head), 0.001);
    }

    [Theory]
    [InlineData(1, 0, 36.0, 0.0)]
    [InlineData(0, 1, 0.0, 36.0)]
    [InlineData(1, 1, double.NaN, double.NaN)]
    public void A_common_meter_is_a_pumps_own_only_while_it_runs_alone(double first, double second, double firstFlow, double secondFlow)
    {
        Frame frame = new Rig("""
            sensors: { q: { unit: m3/h }, run1: {}, run2: {} }
            pipes: { main: { length: 1 m, diameter: 100 mm, material: pvc } }
            pumps:
              p1: { flow: q, running: run1, destination: { level: 9 m, pipes: [main] } }
              p2: { flow: q, running: run2, destination: { level: 9 m, pipes: [main] } }
            """).Frame(36, first, second);

        Assert.Equal((firstFlow, secondFlow, 36),
            (frame.Number("p1", MeasuredValues.Flow), frame.Number("p2", MeasuredValues.Flow), frame.Number("main", MeasuredValues.Flow)));
    }

    [Theory]
    [InlineData(0.1, 0.0)]
    [InlineData(-0.1, 0.0)]
    [InlineData(-0.11, double.NaN)]
    [InlineData(8, 0.8 * 4)]
    public void A_differential_within_the_cutoff_is_no_flow_and_a_negative_one_no_value(double kilopascals, double velocity)
    {
        Rig rig = new(
            $"{Booster.Round}sensors: {{ dp: {{ unit: kPa, accuracy: 100 Pa }} }}\nmeters: {{ m: {{ type: pitot, pipe_diameter: "
            + "1 m, profile_factor: 0.8, differential: dp } }");

        Assert.Equal(velocity, rig.Frame(kilopascals).Number("m", MeterValues.Velocity), 1e-9);
    }

    // Expected flows are from the Python package fluids, with air at 1.2041 kg/m³ for each atmosphere.
    [Theory]
    [InlineData("type: orifice, taps: corner", 269.0205)]
    [InlineData("type: venturi, discharge_coefficient: 0.95", 418.4627)]
    public void An_air_meter_uses_its_line_pressure_and_expansibility(string type, double flow)
    {
        Rig rig = new($$"""
            fluid: { kind: air }
            sensors: { dp: { unit: kPa }, line: { unit: atm, reference: gauge } }
            meters: { m: { {{type}}, pipe_diameter: 100 mm, throat_diameter: 50 mm, pressure: line, differential: dp } }
            """);

        Assert.Equal(flow, rig.Frame(4.5, 1).Number("m", MeasuredValues.Flow), 0.0001);
    }

    [Fact]
    public void A_meter_outside_its_limits_names_them()
    {
        Rig rig = new(
            "sensors: { dp: { unit: kPa } }\nmeters: { m: { type: venturi, finish: cast, pipe_diameter: 50 mm, throat_diameter: 25 mm, differential: dp } }");

        Assert.Equal("m: outside the limits of ISO 5167: pipe diameter and lowest Reynolds number", rig.Frame(5).At("m", MeasuredValues.Flow).Reason);
    }

    [Fact]
    public void A_calibration_against_reynolds_number_is_held_at_its_ends()
    {
        Rig rig = new("""
            sensors: { dp: { unit: kPa } }
            meters:
              m: { type: venturi, pipe_diameter: 50 mm, throat_diameter: 25 mm, differential: dp,
                   discharge_coefficient: [{ reynolds: 10000, value: 0.9 }, { reynolds: 100000, value: 0.98 }] }
            """);
        Frame within = rig.Frame(5), beyond = rig.Frame(500);

        Assert.Equal(0.9 + (0.08 * Math.Log10(within.Number("m", MeterValues.Reynolds) / 1e4)), within.Number("m", MeterValues.DischargeCoefficient), 1e-9);
        Assert.Equal(0.98, beyond.Number("m", MeterValues.DischargeCoefficient), 1e-9);
        Assert.Contains("its calibration", beyond.At("m", MeasuredValues.Flow).Reason);
    }

    [Fact]
    public void A_tabled_fluid_changes_with_its_temperature()
    {
        Rig rig = new("""
            fluid:
              kind: custom
              temperature: t
              table: [{ temperature: 40 degC, density: 860 kg/m3, viscosity: 32 cSt }, { temperature: 100 degC, density: 820 kg/m3, viscosity: 5.4 cSt }]
            sensors: { t: { unit: degC }, dp: { unit: kPa } }
            pipes: { a: { flow: 1 l/s, length: 1 m, diameter: 100 mm, roughness: 0 mm, differential: dp } }
            """);

        Assert.Equal(4 * 0.001 / (Math.PI * 0.1 * 32e-6), rig.Frame(40, 0).Number("a", MeterValues.Reynolds), 1e-6);
        Assert.Equal(8400 / (840 * 9.80665), rig.Frame(70, 8.4).Number("a", PipeValues.MeasuredHeadLoss), 1e-9);
        Assert.Equal(Status.Bad, rig.Frame(30, 0).At("a", PipeValues.HeadLoss).Status);
    }

    [Fact]
    public void No_readings_make_a_number_that_is_not_finite()
    {
        string text = StationFiles.BuiltIn("field-station");
        string unranged = System.Text.RegularExpressions.Regex.Replace(
            text[text.IndexOf("\nsite:", StringComparison.Ordinal)..], @"\{ device: adc.*range: \[\S+ (\w+),.*", "{ unit: $1, accuracy: 1 % }");
        Gen<double> odd = Gen.OneOf(
            Gen.Double[-100, 3000], Gen.Double[-1, 1], Gen.OneOfConst(0, 1e-300, -1e-20, 1e-12, 1e7, 1e9, 1e300, double.NaN, double.PositiveInfinity));
        odd.Array[8].ForAll(
            values =>
            {
                Frame frame = new Rig(unranged).Sample(values).Frame(values);
                Assert.All(frame.Values,
                    value => Assert.Equal((value.IsUsable, value.Status != Status.Good), (double.IsFinite(value.Value), value.Reason is not null)));
            },
            count: 500);
    }
}
