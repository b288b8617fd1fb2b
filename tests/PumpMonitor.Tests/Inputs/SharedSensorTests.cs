using PumpMonitor.Simulation.Plant;

namespace PumpMonitor.Tests.Inputs;

public class SharedSensorTests
{
    // Each pump lifts 10 l/s by 20 m at 50 %: 1961.33 W in the fluid, twice that on the shaft, and 4903.325 W at 80 %.
    [Theory]
    [InlineData(1, 1)]
    [InlineData(0, 1)]
    [InlineData(1, 0)]
    public void Simulated_pumps_add_up_on_one_power_meter_and_any_of_them_holds_a_common_gauge_up(int first, int second)
    {
        HydraulicPlant plant = new(Yaml.Station("""
            fluid: { kind: custom, density: 1000 kg/m3, viscosity: 1 cP }
            sensors: { power: { unit: kW }, header: { unit: barg } }
            pumps:
              a: &pump
                electrical_power: power
                motor_efficiency: 80 %
                discharge: { pressure: header, diameter: 1 m }
                source: { level: 5 m }
                destination: { level: 25 m }
                curve: { points: [{ flow: 0 l/s, head: 30 m, efficiency: 50 % }, { flow: 20 l/s, head: 10 m, efficiency: 50 % }] }
              b: *pump
            """), losesHeadInCavitation: false);
        Controls controls = plant.Normal();
        (controls[Control.Speed, 0], controls[Control.Speed, 1]) = (first, second);
        IReadOnlyList<double> read = plant.Settle(controls).Sensors;

        Assert.Equal((first + second) * 4903.325, read[0], 0.01);
        Assert.Equal(25 * 9806.65, read[1], 1.0);
    }
}
