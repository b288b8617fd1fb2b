using PumpMonitor.Calc.Results;
using PumpMonitor.Hydraulics;

namespace PumpMonitor.Calc.Fluids;

/// <summary>Flags answers that the formulas give readily but that a real fluid would not.</summary>
internal static class Plausibility
{
    // About Mach 0.3, and the usual bound on treating a gas as incompressible.
    private const double MaxIncompressibleVelocity = 100;
    private const double MaxIncompressibleChange = 0.1;
    private const double MaxLiquidVelocity = 20;
    private const double MinLiquidDensity = 50;
    private const double MaxIdealGasBar = 20;

    public static void CheckIdealGas(CalculationResult result, AbsolutePressure pressure)
    {
        if (pressure.Pascals > MaxIdealGasBar * 1e5)
        {
            result.AddWarning("real_gas", $"air is taken as an ideal gas, so over {MaxIdealGasBar} bara its density and viscosity are estimates.");
        }
    }

    public static void CheckVelocity(CalculationResult result, Medium medium, double velocity)
    {
        bool isGas = medium.Gas is not null || medium.Density < MinLiquidDensity;
        if (velocity > (isGas ? MaxIncompressibleVelocity : MaxLiquidVelocity))
        {
            result.AddWarning("high_velocity", isGas
                ? $"over {MaxIncompressibleVelocity} m/s a gas compresses, so this is an estimate at best. Check the inputs and their units."
                : $"the velocity is over {MaxLiquidVelocity} m/s, far more than is usual in a pipe. Check the inputs and their units.");
        }
    }

    /// <param name="change">Pascals lost or gained.</param>
    public static void CheckPressureChange(CalculationResult result, Medium medium, double change)
    {
        if (change / medium.Gas?.Pressure.Pascals is > MaxIncompressibleChange and var share)
        {
            result.AddWarning(
                "compressible",
                $"the pressure changes by {SignificantDigits.Format(100 * share, 2)} % of the line's, but the air is taken as incompressible, "
                + $"which holds up to about {100 * MaxIncompressibleChange} %. Do not rely on this answer.");
        }
    }
}
