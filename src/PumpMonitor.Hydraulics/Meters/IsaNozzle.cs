namespace PumpMonitor.Hydraulics;

/// <summary>
/// An ISA 1932 nozzle after ISO 5167-3:2003: C = 0.99 − 0.2262β^4.1 − (0.00175β² − 0.0033β^4.15)(10⁶/Re)^1.15,
/// for D 50-500 mm, β 0.3-0.8 and Re 2·10⁴-10⁷ (from 7·10⁴ when β is under 0.44).
/// </summary>
/// <param name="pipeDiameter">Metres.</param>
/// <param name="throatDiameter">Metres.</param>
public sealed class IsaNozzle(double pipeDiameter, double throatDiameter) : DifferentialMeter(pipeDiameter, throatDiameter)
{
    // The equation turns negative towards zero flow, so C is held below this.
    private const double MinReynoldsOfEquation = 5000;

    private protected override double Coefficient(double reynolds) =>
        0.99 - (0.2262 * Math.Pow(Beta, 4.1))
        - (((0.00175 * Beta * Beta) - (0.0033 * Math.Pow(Beta, 4.15))) * Math.Pow(1e6 / Math.Max(reynolds, MinReynoldsOfEquation), 1.15));

    private protected override MeterLimits Limits(double reynolds) =>
        Outside((0.05, 0.5), (0.3, 0.8), (Within(Beta, (0.44, 1)) ? 2e4 : 7e4, 1e7), reynolds);

    private protected override double? CoefficientUncertainty(double reynolds) => (Beta <= 0.6 ? 0.8 : (2 * Beta) - 0.4) / 100;
}
