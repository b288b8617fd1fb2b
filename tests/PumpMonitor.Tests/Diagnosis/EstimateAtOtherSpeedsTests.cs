using PumpMonitor.Engine.Frames;
using PumpMonitor.Monitoring.FlowEstimation;
using PumpMonitor.Tests.Engine;

namespace PumpMonitor.Tests.Diagnosis;

public class EstimateAtOtherSpeedsTests
{
    // At 70 % speed the affinity laws may be 3 % off, which makes 3.606 % with the tolerance. The curve's 40 − Q must then reach 30 × 1.01606 with
    // its 2 % less: Q = 8.896 l/s, which is 1.104 from the centre, or 0.773 at this speed. At full speed 30 / 0.98 gives 0.612.
    [Theory]
    [InlineData(50, 30, 0.612)]
    [InlineData(35, 0.49 * 30, 0.773)]
    public void The_uncertainty_from_head_grows_with_the_distance_from_the_curves_speed(double hertz, double metres, double litres)
    {
        Frame frame = new Rig($$"""
            {{Booster.Round}}
            sensors: { drive: { unit: Hz, accuracy: 0.0001 Hz }, outlet: { unit: kPag, accuracy: 0.001 kPa } }
            pumps:
              p:
                speed: drive
                suction: { pressure: 0 kPag, diameter: 10 m }
                discharge: { pressure: outlet, diameter: 10 m }
                curve: { speed: 50 Hz, tolerance: 2 %, points: [{ flow: 0 l/s, head: 40 m }, { flow: 20 l/s, head: 20 m }] }
            """).Frame(hertz, 10 * metres);

        Assert.Equal(3.6 * litres, frame.HalfWidth("p", EstimateValues.EstimatedFlow)!.Value, 0.005);
    }

    // The power is 1 kW + 0.3 kW for each l/s, and the best point takes 4 kW. At 80 % speed 2.048 kW is 4 kW at full speed. Of that, the motor may have
    // lost 0.06 × (4 − 2.048) / 0.512 = 0.2288 kW, and the affinity laws' 4 % raise the 5.385 % of curve and motor to 6.708 %, or by 0.0529 kW.
    // 3.7183 / 1.05385 kW is at 8.428 l/s: 1.572 from the centre, or 1.258 at this speed.
    [Fact]
    public void The_uncertainty_from_electrical_power_holds_the_motors_loss_at_part_load()
    {
        Frame frame = new Rig("""
            fluid: { kind: custom, density: 998.2 kg/m3, viscosity: 1 cP }
            sensors: { drive: { unit: Hz, accuracy: 0.0001 Hz }, motor: { unit: kW, accuracy: 0.0001 kW } }
            pumps:
              p:
                speed: drive
                electrical_power: motor
                motor_efficiency: 80 %
                curve: { speed: 50 Hz, tolerance: 2 %, points: [
                  { flow: 0 l/s, head: 40 m, shaft_power: 1 kW },
                  { flow: 10 l/s, head: 30 m, shaft_power: 4 kW },
                  { flow: 20 l/s, head: 20 m, shaft_power: 7 kW } ] }
            """).Frame(40, 2.048 / 0.8);

        Assert.Equal(3.6 * 8, frame.Number("p", EstimateValues.EstimatedFlow), 1e-6);
        Assert.Equal(3.6 * 1.258, frame.HalfWidth("p", EstimateValues.EstimatedFlow)!.Value, 0.01);
    }
}
