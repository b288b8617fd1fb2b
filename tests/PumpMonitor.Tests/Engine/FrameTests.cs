using System.Text;
using PumpMonitor.Engine.Frames;
using PumpMonitor.Engine.Values;
using PumpMonitor.Logs.Output;
using PumpMonitor.Monitoring.Energy;

namespace PumpMonitor.Tests.Engine;

public class FrameTests
{
    private const double Bad = double.NaN;
    private const string Motor = "sensors: { q: { unit: m3/h }, motor: { unit: kW } }\npumps: { p: { flow: q, electrical_power: motor } }";

    [Theory]
    [InlineData(50, new double[] { 50, 50, 50, 5000, 50, 50 })]
    [InlineData(50, new double[] { 49, 51, 50, 52, 48, -900 })]
    [InlineData(50, new double[] { 40, 60, 40, 60, 40, 60 })]
    [InlineData(25, new double[] { 0, 10, 20, 30, 40, 50 })]
    [InlineData(50, new double[] { 50, 50, 50, 50, Bad, Bad })]
    [InlineData(Bad, new double[] { 50, 50, Bad, Bad, Bad, Bad })]
    public void A_frame_stands_for_its_whole_interval_and_a_spike_does_not_move_it(double expected, double[] samples)
    {
        Rig rig = new(Motor, 0.1);
        Array.ForEach(samples, flow => rig.Sample(flow, 1));

        Assert.Equal(expected, rig.Engine.TakeFrame().Number("p", MeasuredValues.Flow), 1e-9);
    }

    [Fact]
    public void Totals_are_trapezoids_that_bridge_a_bad_sample_but_not_a_long_outage()
    {
        Frame frame = new Rig(Motor, 3600).Sample(0, 0).Sample(10, 2).Sample(Bad, 2).Sample(30, 2).Hold(10 * 3600, Bad, 0).Sample(100, 2).Frame(100, 2);

        Assert.Equal(5 + 40 + 100, frame.Number("p", TotalValues.Volume), 1e-9);
        Assert.Equal(1 + 4 + 1 + 1 + 2, frame.Number("p", TotalValues.Energy), 1e-9);
        Assert.Equal((4.5, 2), (frame.Number("p", TotalValues.RunHours), frame.Number("p", TotalValues.Starts)));
    }

    [Fact]
    public void A_log_that_slows_down_for_good_is_summed_again()
    {
        Rig rig = new Rig(Motor).Hold(100, 3600, 1);
        for (int i = 0; i < 100; i++)
        {
            rig.Now += TimeSpan.FromSeconds(59);
            rig.Sample(3600, 1);
        }

        Assert.InRange(rig.Engine.TakeFrame().Number("p", TotalValues.Volume), 99 + (90 * 60), 99 + (100 * 60));
    }

    [Fact]
    public void The_json_has_the_documented_shape()
    {
        Rig rig = new Rig("""
            sensors: { q: { unit: m3/h, accuracy: 1 % }, motor: { unit: kW } }
            pumps: { p: { running: true, flow: q, electrical_power: motor } }
            """).Hold(3, 50.123456789, Bad);
        using MemoryStream bytes = new();
        using (JsonLinesWriter writer = new(bytes))
        {
            writer.Write(rig.Frame(50.123456789, Bad));
        }

        string expected = """
            {"version":1,"station":"test","seq":1,"time":"1970-01-01T00:00:03.000Z",
            "values":{"q":{"flow_m3_h":50.12346},"motor":{"power_kw":null},
            "p":{"running":true,"flow_m3_h":50.12346,"load_pct":null,"usual_power_kw":null,
            "volume_m3":0.0417695473242,"energy_kwh":0,"run_hours":0.000833333333333,"starts":0,
            "specific_energy_kwh_m3":null}},
            "uncertainty":{"q":{"flow_m3_h":0.5012},"p":{"flow_m3_h":0.5012,"volume_m3":0.0004177}},
            "quality":{"motor":{"power_kw":{"status":"bad","reason":"motor: open loop","reasons":["sensor_fault"]}},
            "p":{"load_pct":{"status":"idle","reason":"what is usual for p is still being learned","reasons":["learning"]},
            "usual_power_kw":{"status":"idle","reason":"what is usual for p is still being learned","reasons":["learning"]},
            "specific_energy_kwh_m3":{"status":"bad","reason":"motor: open loop","reasons":["sensor_fault"]}}},"alarms":["motor/sensor_fault"]}
            """;
        Assert.Equal($"{expected.Replace("\n", "")}\n", Encoding.UTF8.GetString(bytes.ToArray()));
    }
}
