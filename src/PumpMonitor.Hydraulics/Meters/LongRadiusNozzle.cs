namespace PumpMonitor.Hydraulics;

/// <summary>
/// A long radius nozzle after ISO 5167-3:2003: C = 0.9965 − 0.00653 √(10⁶β/Re), for D 50-630 mm, β 0.2-0.8 and Re 10⁴-10⁷.
/// </summary>
/// <param name="pipeDiameter">Metres.</param>
/// <param name="throatDiameter">Metres.</param>
public sealed class LongRadiusNozzle(double pipeDiameter, double throatDiameter) : DifferentialMeter(pipeDiameter, throatDiameter)
{
    // The equation turns negative towards zero flow, so C is held below this.
    private const double MinReynoldsOfEquation = 1000;

    private protected override double Coefficient(double reynolds) =>
        0.9965 - (0.00653 * Math.Sqrt(1e6 * Beta / Math.Max(reynolds, MinReynoldsOfEquation)));

    private protected override MeterLimits Limits(double reynolds) => Outside((0.05, 0.63), (0.2, 0.8), (1e4, 1e7), reynolds);

    private protected override double? CoefficientUncertainty(double reynolds) => 0.02;
}
