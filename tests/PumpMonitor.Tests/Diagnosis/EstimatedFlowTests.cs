using PumpMonitor.Engine.Frames;
using PumpMonitor.Engine.Values;
using PumpMonitor.Monitoring.Baselines;
using PumpMonitor.Monitoring.Cavitation;
using PumpMonitor.Monitoring.Duty;
using PumpMonitor.Monitoring.Energy;
using PumpMonitor.Monitoring.FlowEstimation;
using PumpMonitor.Tests.Engine;

namespace PumpMonitor.Tests.Diagnosis;

public class EstimatedFlowTests
{
    private const string Wide = "suction: { pressure: 0 kPag, diameter: 10 m }\n    discharge: { pressure: outlet, diameter: 10 m }";

    private const string WetWell = """
        sensors: { level: { unit: m, accuracy: 5 mm }, a: { unit: on/off }, b: { unit: on/off } }
        pumps:
          p: { running: a, source: { level: level, area: 2 m2 } }
          other: { running: b, source: { level: level } }
        """;

    [Theory]
    [InlineData(50, 30, 10)]
    [InlineData(40, 0.64 * 30, 8)]
    [InlineData(50, 25, 15)]
    public void Head_and_speed_give_the_flow_on_the_curve(double hertz, double metres, double litres)
    {
        Frame frame = new Rig(Meterless()).Frame(hertz, 10 * metres);

        Assert.Equal(3.6 * litres, frame.Number("p", EstimateValues.EstimatedFlow), 1e-6);
        Assert.Equal(Status.Good, frame.At("p", EstimateValues.EstimatedFlow).Status);
        Assert.Null(frame["p", MeasuredValues.Flow]);
    }

    // 0.92 × (40 − Q) = 30 is at 7.391 l/s, and 1.08 × at 12.222; the gauge's 0.3 m is 0.3 l/s.
    [Theory]
    [InlineData("", 2.6087)]
    [InlineData("tolerance: 2 %, ", 0.6122)]
    public void Its_uncertainty_holds_the_curves_tolerance_and_the_sensors(string tolerance, double ofCurve) => Assert.Equal(
        3.6 * double.Hypot(ofCurve, 0.3),
        new Rig(Meterless().Replace("curve: { ", $"curve: {{ {tolerance}")).Frame(50, 300).HalfWidth("p", EstimateValues.EstimatedFlow)!.Value,
        0.002);

    // The curve goes on to 15 m at 25 l/s, and is doubted down to 8.8 m there.
    [Fact]
    public void A_head_under_the_end_of_the_curve_gives_no_flow() => Assert.Equal(
        Reading.Bad("the flow of p is ambiguous: no point of its curve has this head", QualityReasons.Ambiguous),
        new Rig(Meterless()).Frame(50, 100).At("p", EstimateValues.EstimatedFlow));

    // 10 l/s through 50 mm is 5.093 m/s, or 1.297 m of velocity head, which the gauge does not show.
    [Fact]
    public void The_velocity_head_that_the_gauges_miss_is_counted()
    {
        Frame frame = new Rig(Meterless().Replace("outlet, diameter: 10 m", "outlet, diameter: 50 mm")).Frame(50, 287.03);

        Assert.Equal(36, frame.Number("p", EstimateValues.EstimatedFlow), 0.01);
        Assert.Equal(30, frame.Number("p", DutyValues.Head), 0.002);
    }

    [Fact]
    public void What_rests_on_an_estimate_says_so()
    {
        Frame frame = new Rig(Meterless()).Frame(50, 300);

        Assert.Equal(9 - 4, frame.Number("p", NpshValues.Margin), 1e-5);
        Assert.Equal((Status.Uncertain, "the flow of p is estimated"), (frame.At("p", NpshValues.Margin).Status, frame.At("p", NpshValues.Margin).Reason));
    }

    [Theory]
    [InlineData("28 m", "31 m", 29, "at two flows")]
    [InlineData("31 m", "30.5 m", 30.5, "too flat")]
    [InlineData("40 m", "30 m", 1, "no point of its curve")]
    public void A_drooping_or_flat_curve_gives_no_number_and_cavitation_stays_watched(string atRest, string atTen, double metres, string reason)
    {
        Frame frame = new Rig(Meterless().Replace("head: 30 m", $"head: {atTen}").Replace("head: 40 m", $"head: {atRest}")).Frame(50, 10 * metres);

        Assert.Equal(Status.Bad, frame.At("p", EstimateValues.EstimatedFlow).Status);
        Assert.Matches($"ambiguous.*{reason}", frame.At("p", EstimateValues.EstimatedFlow).Reason);
        Assert.Equal(Status.Bad, frame.At("p", DutyValues.BepFlow).Status);
        Assert.Equal(Status.Uncertain, frame.At("p", NpshValues.Margin).Status);
    }

    [Fact]
    public void A_cavitating_pump_has_no_estimate_since_it_is_under_its_curve()
    {
        Rig rig = new Rig(Meterless().Replace("0 kPag", "-60 kPag")).Hold(20, 50, 240);

        Assert.Contains("cavitates", rig.Frame(50, 240).At("p", EstimateValues.EstimatedFlow).Reason);
        Assert.True(rig.Alarm("p/cavitation") is { IsActive: true, IsUncertain: true });
    }

    // 5 kW × 80 % is 4 kW on the shaft, and at 0.8 of the speed the power is 0.512 of that. Brine of 1.2 times the density takes 1.2 times the power.
    [Theory]
    [InlineData(998.2, 50, 5, 10)]
    [InlineData(998.2, 40, 0.512 * 5, 8)]
    [InlineData(1.2 * 998.2, 50, 6, 10)]
    public void Power_and_speed_give_the_flow_on_the_curve(double density, double hertz, double kilowatts, double litres) => Assert.Equal(
        3.6 * litres,
        new Rig($$"""
            fluid: { kind: custom, density: {{density}} kg/m3, viscosity: 1 cP }
            sensors: { drive: { unit: Hz }, motor: { unit: kW } }
            pumps:
              p:
                speed: drive
                electrical_power: motor
                motor_efficiency: 80 %
                curve: { speed: 50 Hz, points: [{ flow: 0 l/s, head: 40 m, shaft_power: 1 kW }, { flow: 20 l/s, head: 20 m, shaft_power: 7 kW }] }
            """).Frame(hertz, kilowatts).Number("p", EstimateValues.EstimatedFlow),
        1e-6);

    [Fact]
    public void An_estimate_is_never_evidence_of_wear()
    {
        Rig rig = Gauged.WithBaseline(Gauged.Sections.Replace("flow: q\n", "\n")).Hold(900, 0, 10, 50, -10, 240, 4.3);

        Assert.All((ValueDefinition[])[DutyValues.CurveHead, EfficiencyValues.Efficiency, .. BaselineValues.Group.Values],
            key => Assert.Null(rig.Engine.Layout.Find("p", key)));
        Assert.DoesNotContain("p/efficiency_loss", rig.Engine.Alarms.Ids);
        Assert.False(rig.Alarm("p/pump_wear").IsActive);
    }

    [Fact]
    public void A_failed_meter_is_not_replaced_in_silence()
    {
        Frame frame = new Rig(Gauged.Sections).Frame(0, double.NaN, 50, 0, 300, 4.3);

        Assert.Equal(Status.Bad, frame.At("p", MeasuredValues.Flow).Status);
        Assert.Equal("q: bad, so the estimated flow of p stands in", frame.At("p", NpshValues.Margin).Reason);
        Assert.Null(frame.HalfWidth("p", NpshValues.Margin));
        Assert.Equal(36, frame.Number("p", EstimateValues.FlowFromHead), 1e-6);
        Assert.Null(frame["p", EstimateValues.EstimatedFlow]);
    }

    // It rose 2 mm/s and falls 3 mm/s, over 2 m²: 10 l/s.
    [Fact]
    public void A_wet_well_gives_the_inflow_plus_the_drawdown()
    {
        Rig rig = new(WetWell);
        Assert.Contains("not known until its pumps have stood still", rig.Frame(0, 1, 0).At("p", EstimateValues.EstimatedFlow).Reason);
        Move(rig, 200, 0, 0.002, 0, 0);
        Assert.Equal(0, rig.Frame(0.4, 0, 0).Number("p", EstimateValues.EstimatedFlow));
        Move(rig, 8, 0.4, -0.003, 1, 0);
        Assert.Equal(Status.Bad, rig.Engine.TakeFrame().At("p", EstimateValues.EstimatedFlow).Status);
        Frame frame = Move(rig, 64, 0.376, -0.003, 1, 0).Engine.TakeFrame();

        Assert.Equal(36, frame.Number("p", EstimateValues.EstimatedFlow), 1e-6);
        Assert.InRange(frame.HalfWidth("p", EstimateValues.EstimatedFlow)!.Value, double.Hypot(0.1 * 14.4, 0.04 * 36), 4);
        Assert.Contains("only while it runs alone", Move(rig, 60, 0.184, -0.006, 1, 1).Engine.TakeFrame().At("p", EstimateValues.EstimatedFlow).Reason);
    }

    [Fact]
    public void An_inflow_that_rises_during_a_run_takes_the_estimate_away()
    {
        Rig rig = Move(Move(new Rig(WetWell), 200, 0, 0.002, 0, 0), 100, 0.4, -0.003, 1, 0);
        rig.Engine.TakeFrame();
        for (int second = 0; second < 200; second++)
        {
            Frame frame = rig.Frame(0.1 - (0.0005 * second), 1, 0);
            Assert.False(Math.Abs(frame.Number("p", EstimateValues.EstimatedFlow) - 36) > frame.HalfWidth("p", EstimateValues.EstimatedFlow));
        }

        Assert.Contains("or the inflow", rig.Frame(0, 1, 0).At("p", EstimateValues.EstimatedFlow).Reason);
    }

    // Against 25 m the first gives 15 l/s, and the second, at 0.9 of its speed, (32.4 − 25) / 0.9.
    [Fact]
    public void Pumps_on_a_common_meter_share_its_flow_by_their_curves()
    {
        Rig rig = new($$"""
            {{Booster.Round}}
            sensors: { q: { unit: l/s, accuracy: 1 % }, d1: { unit: Hz, accuracy: 0.1 Hz }, d2: { unit: Hz, accuracy: 0.1 Hz } }
            pumps:
              a:
                flow: q
                speed: d1
                {{Booster.Curve}}
              b:
                flow: q
                speed: d2
                {{Booster.Curve}}
            """);
        Frame both = rig.Frame(15 + (7.4 / 0.9), 50, 45), alone = rig.Frame(12, 50, 0);

        Assert.Equal(3.6 * 15, both.Number("a", EstimateValues.EstimatedFlow), 1e-6);
        Assert.Equal(3.6 * 7.4 / 0.9, both.Number("b", EstimateValues.EstimatedFlow), 1e-6);
        Assert.InRange(both.HalfWidth("a", EstimateValues.EstimatedFlow)!.Value, 3.6 * 1.3, 3.6 * 1.9);
        Assert.Equal(Status.Bad, both.At("a", MeasuredValues.Flow).Status);
        Assert.Equal([3.6 * 12, 0], ((string[])["a", "b"]).Select(pump => alone.Number(pump, EstimateValues.EstimatedFlow)), (x, y) => Math.Abs(x - y) < 1e-9);
    }

    [Theory]
    [InlineData("source: { level: 2 m, area: 3 m2 }", "from a measured level")]
    [InlineData("source: { level: level, swing: 1 m }", "not measured")]
    [InlineData("motor_efficiency: 0.9 %", "from 10 % to 100 %")]
    public void A_setting_that_cannot_serve_is_refused(string key, string message) =>
        Assert.Contains(message, Yaml.Problem($"sensors: {{ level: {{ unit: m }} }}\npumps: {{ p: {{ {key} }} }}"));

    private static string Meterless() => $$"""
        {{Booster.Round}}
        sensors: { drive: { unit: Hz, accuracy: 0 Hz }, outlet: { unit: kPag, accuracy: 3 kPa } }
        pumps:
          p:
            speed: drive
            {{Wide}}
            {{Booster.Curve}}
        """;

    private static Rig Move(Rig rig, int seconds, double from, double perSecond, params double[] running)
    {
        for (int second = 0; second < seconds; second++)
        {
            rig.Sample([from + (second * perSecond), .. running]);
        }

        return rig;
    }
}
