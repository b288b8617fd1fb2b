using PumpMonitor.Stations.Tanks;

namespace PumpMonitor.Simulation.Installations;

/// <summary>The settings of a pressure tank, as gauge pressures. Those that its file leaves out are made up to be typical.</summary>
internal sealed record SwitchPressures(double Precharge, double CutIn, double CutOut)
{
    // A common switch works from 40 to 60 psi, with the air 2 psi under that.
    private const double DefaultCutOut = 413_700;
    private const double CutInOfCutOut = 2.0 / 3;
    private const double PrechargeOfCutIn = 0.95;
    private const double CutOutOfRange = 0.6;

    public double Normal => (CutIn + CutOut) / 2;

    public static SwitchPressures Of(Station station, StationTank tank)
    {
        double? cutIn = tank.CutIn ?? tank.Precharge / PrechargeOfCutIn;
        double? ofSensor = CutOutOfRange * station.SensorOf(tank.Pressure)?.Range?.Span;
        double cutOut = tank.CutOut ?? (cutIn > 0 ? cutIn / CutInOfCutOut : ofSensor) ?? DefaultCutOut;
        double start = cutIn < cutOut ? cutIn.Value : CutInOfCutOut * cutOut;
        return new SwitchPressures(tank.Precharge ?? PrechargeOfCutIn * start, start, cutOut);
    }

    /// <summary>The part of the vessel's volume that it gives between cut-out and cut-in, by Boyle's law.</summary>
    public double DrawdownShare(double atmosphere) =>
        (Precharge + atmosphere) * ((1 / (Math.Max(CutIn, Precharge) + atmosphere)) - (1 / (CutOut + atmosphere)));
}
