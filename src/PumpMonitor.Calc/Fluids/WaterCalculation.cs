using PumpMonitor.Calc.Results;
using PumpMonitor.Hydraulics;

namespace PumpMonitor.Calc.Fluids;

internal static class WaterCalculation
{
    public static Calculation Definition { get; } = new(
        "water", "Density, viscosity and vapour pressure of water.", "--temperature 60degC", [Medium.TemperatureFlag, Site.GravityFlag], Solve);

    private static void Solve(CalculationResult result)
    {
        Fluid water = Medium.ReadWater(result);
        double vapourPressure = water.VapourPressure!.Value.Pascals;
        result.AddAnswer("density", "Density", Measure.Density, water.Density, "ρ, IAPWS");
        result.AddAnswer("dynamic_viscosity", "Dynamic viscosity", Measure.DynamicViscosity, water.DynamicViscosity, "μ, IAPWS");
        result.AddStep("kinematic_viscosity", "Kinematic viscosity", Measure.KinematicViscosity, water.KinematicViscosity, "ν = μ/ρ");
        result.AddAnswer("vapour_pressure", "Vapour pressure", Measure.Absolute, vapourPressure, "pv, IAPWS");
        result.AddStep("vapour_head", "Vapour head", Measure.Length, Head.OfPressure(vapourPressure, water.Density, Site.Gravity(result)), "pv/ρg");
    }
}
