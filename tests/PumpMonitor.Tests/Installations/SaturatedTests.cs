using PumpMonitor.Engine.Frames;
using PumpMonitor.Monitoring.Cavitation;
using PumpMonitor.Tests.Diagnosis;
using PumpMonitor.Tests.Engine;

namespace PumpMonitor.Tests.Installations;

/// <summary>
/// Water boils at 120.2 °C under 2 bara, and weighs 943 kg/m³ there, so 0.1 bar is 1.081 m. The pipe holds 0.3 m³, which takes 30 s at 10 l/s, and loses
/// next to nothing. Sensors: vessel, level, q.
/// </summary>
public class SaturatedTests
{
    private const string Sections = $$"""
        sensors: { vessel: { unit: bara, accuracy: 0.05 bar }, level: { unit: m, accuracy: 0.02 m }, q: { unit: l/s, accuracy: 1 % } }
        pipes: { down: { length: 1.528 m, diameter: 500 mm, roughness: 0 mm } }
        pumps:
          p:
            flow: q
            source: { level: level, pressure: vessel, saturated: true, pipes: [down] }
            {{Booster.Curve}}
        """;

    [Fact]
    public void The_npsh_is_the_level_and_the_error_of_the_vessels_gauge_cancels()
    {
        Frame frame = new Rig(Sections).Frame(2, 6, 10);

        Assert.Equal(6, frame.Number("p", NpshValues.Available), 0.001);
        Assert.Equal(0.02, frame.HalfWidth("p", NpshValues.Available)!.Value, 0.001);
    }

    [Theory]
    [InlineData(0.1)]
    [InlineData(1)]
    [InlineData(5)]
    public void A_fall_of_the_pressure_takes_npsh_until_the_hotter_water_has_passed(double step)
    {
        Rig rig = new Rig(Sections, step).Hold(60, 2.1, 6, 10).Hold(20, 2, 6, 10);
        rig.Engine.TakeFrame();

        Assert.Equal(6 - 1.081, rig.Frame(2, 6, 10).Number("p", NpshValues.Available), 0.005);
        Assert.Equal(["p/cavitation_risk"], rig.Active());
        rig.Hold(20, 2, 6, 10).Engine.TakeFrame();
        Assert.Equal(6, rig.Frame(2, 6, 10).Number("p", NpshValues.Available), 0.005);
    }
}
