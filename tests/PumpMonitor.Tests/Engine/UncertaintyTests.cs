using PumpMonitor.Engine.Frames;
using PumpMonitor.Engine.Values;
using PumpMonitor.Monitoring.Cavitation;
using PumpMonitor.Monitoring.Cycling;
using PumpMonitor.Monitoring.Duty;
using PumpMonitor.Monitoring.FlowEstimation;
using PumpMonitor.Monitoring.Meters;
using PumpMonitor.Simulation.Plant;

namespace PumpMonitor.Tests.Engine;

public class UncertaintyTests
{
    private const string Meter = "meters: { m: { pipe_diameter: 200 mm, throat_diameter: 100 mm, differential: dp, ";

    [Fact]
    public void Every_half_width_agrees_with_a_monte_carlo()
    {
        const int Trials = 4000;
        string text = StationFiles.BuiltIn("field-station");
        string sections = text[text.IndexOf("\nsite:", StringComparison.Ordinal)..];
        Rig nominal = new(sections);
        IReadOnlyList<double> truth = new DesignPoint(nominal.Station).Together.Sensors;
        Frame frame = nominal.Frame([.. nominal.Station.Sensors.Select(sensor => sensor.Unit.FromSi(truth[sensor.Index]))]);

        // The meter's 0.7 % is drawn as an error in its discharge coefficient.
        Random random = new(5167);
        double Error(double halfWidth) => halfWidth / 1.96 * random.NextNormal();
        Frame[] trials =
        [
            .. Enumerable.Range(0, Trials).Select(_ => new Rig(sections.Replace("0.984", $"{0.984 * (1 + Error(0.007))}")).Frame(
                [.. nominal.Station.Sensors.Select(
                    sensor => sensor.Unit.FromSi(truth[sensor.Index] + Error(sensor.Accuracy!.Value.At(truth[sensor.Index]))))])),
        ];

        // Left out: what needs a history, what holds the curve's tolerance too, and a speed that stands at its cap.
        ValueDefinition[] others = [CyclingValues.StartsLastHour, CyclingValues.RunTime, EstimateValues.FlowFromHead, HeadroomValues.HighestSafeSpeed];
        Field[] fields =
        [
            .. frame.Layout.Fields
                .Where(field => field.Definition is { IsFlag: false, IsTotal: false } && frame[field].IsUsable && !others.Contains(field.Definition)),
        ];
        Assert.Equal(38, fields.Length);
        Assert.All(fields, field =>
        {
            double scatter = 1.96 * Math.Sqrt(trials.Average(trial => Math.Pow(trial[field].Value - frame[field].Value, 2)));

            // 4000 trials know a standard deviation to 1.1 %.
            Assert.Equal(1, frame.UncertaintyOf(field)!.Value / scatter, 0.04);
        });
    }

    // Each pump gives 40 n² − n Q, and the main asks 20 m + (Q₁ + Q₂)²/40, in l/s. At 10 l/s each, a rise dn of the first pump's speed gives
    // 70 dn − dQ₁ = dQ₁ + dQ₂ = −dQ₂, so dQ₁ = 140 dn/3 and dQ₂ = −70 dn/3.
    [Fact]
    public void One_pumps_speed_moves_the_predicted_flow_of_all_on_its_main()
    {
        Frame frame = new Rig($$"""
            {{Booster.Round}}
            sensors: { drive: { unit: Hz, accuracy: 0.5 Hz } }
            pipes: { main: { length: 0 m, diameter: {{Math.Sqrt(0.04 / Math.PI)}} m, roughness: 0.1 mm, fittings: [50] } }
            pumps:
              a: &pump
                speed: drive
                source: { level: 0 m }
                destination: { level: 20 m, pipes: [main] }
                {{Booster.Curve}}
              b: { <<: *pump, speed: 50 Hz }
            """).Frame(50);

        Assert.Equal(36, frame.Number("b", PredictedDutyValues.Flow), 1e-6);
        Assert.Equal(3.6 * 1.4 / 3, frame.HalfWidth("a", PredictedDutyValues.Flow)!.Value, 1e-4);
        Assert.Equal(3.6 * 0.7 / 3, frame.HalfWidth("b", PredictedDutyValues.Flow)!.Value, 1e-4);
    }

    [Fact]
    public void A_sensor_used_twice_counts_once()
    {
        Frame frame = new Rig($$"""
            {{Booster.Round}}
            sensors: { level: { unit: m, accuracy: 0.3 m }, outlet: { unit: kPag, accuracy: 4 kPa } }
            pumps:
              loop: { source: { level: level }, destination: { level: level } }
              lift: { source: { level: level }, destination: { level: 9 m, pressure: outlet } }
            """).Frame(1, 50);

        Assert.Equal(0, frame.HalfWidth("loop", DutyValues.Head)!.Value, 1e-9);
        Assert.Equal(0.5, frame.HalfWidth("lift", DutyValues.Head)!.Value, 1e-6);
    }

    [Fact]
    public void It_is_left_out_where_a_sensor_has_no_accuracy_but_not_for_the_one_that_says_running()
    {
        Frame frame = new Rig(Booster.Well.Replace("level: { unit: m }", "level: { unit: m, accuracy: 2 cm }")).Frame(0, 10, 50);

        Assert.Equal(0.02, frame.HalfWidth("p", DutyValues.Head)!.Value, 1e-6);
        Assert.Null(frame.HalfWidth("p", NpshValues.Margin));
    }

    [Theory]
    [InlineData("type: venturi, finish: machined", 0.01)]
    [InlineData("type: venturi, finish: machined, accuracy: 3 %", 0.03)]
    [InlineData("type: venturi, discharge_coefficient: 0.98", null)]
    public void A_meters_own_accuracy_is_the_standards_unless_its_coefficient_is_its_own(string meter, double? ofMeter)
    {
        Frame frame = new Rig($"sensors: {{ dp: {{ unit: kPa, accuracy: 2 % }} }}\n{Meter}{meter} }} }}").Frame(30);

        Assert.Equal(ofMeter is null ? double.NaN : double.Hypot(0.01, ofMeter.Value),
            frame.HalfWidth("m", MeasuredValues.Flow) / frame.Number("m", MeasuredValues.Flow) ?? double.NaN, 1e-6);
    }

    [Theory]
    [InlineData(0)]
    [InlineData(0.5)]
    public void No_flow_within_the_cutoff_is_not_claimed_as_exact(double kilopascals)
    {
        Frame frame =
            new Rig($"{Booster.Round}sensors: {{ dp: {{ unit: kPa, accuracy: 0.5 kPa }} }}\n{Meter}type: venturi, discharge_coefficient: "
                + "1, accuracy: 1 % } }").Frame(kilopascals);

        // 500 Pa is 1 m/s of velocity head.
        Assert.Equal(0, frame.Number("m", MeterValues.Velocity));
        Assert.Equal(0.25 / Math.Sqrt(1 - 0.0625), frame.HalfWidth("m", MeterValues.Velocity)!.Value, 1e-6);
    }

    [Fact]
    public void An_absurd_accuracy_gives_an_absurd_error_bar_and_no_failure() => Assert.True(
        new Rig("site: { atmosphere: b }\nsensors: { b: { unit: hPa, accuracy: 9999999 hPa } }\npumps: { p: { source: { level: 0 m } } }")
            .Frame(1000).HalfWidth("p", NpshValues.Available) > 1000);

    [Fact]
    public void A_fallback_has_no_error_bar()
    {
        Rig rig = new("fluid: { temperature: t }\nsensors: { t: { unit: degC, accuracy: 1 K, fallback: 20 degC } }\npumps: { p: { source: { level: 0 m } } }");

        Assert.NotNull(rig.Frame(20).HalfWidth("p", NpshValues.Available));
        Assert.Null(rig.Frame(double.NaN).HalfWidth("p", NpshValues.Available));
    }
}
