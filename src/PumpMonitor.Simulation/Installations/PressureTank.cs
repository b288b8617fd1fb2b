using PumpMonitor.Simulation.Plant;

namespace PumpMonitor.Simulation.Installations;

/// <summary>A bladder tank, the switch that starts its pumps, and a household that draws on it now and then.</summary>
internal sealed class PressureTank : IPlantProcess
{
    // The run begins this far up the switch's band, with a tap open, so that the pump soon starts.
    private const double FirstPartOfBand = 0.1;

    // Each lag pump starts this part of the cut-in lower than the one before.
    private const double LagStep = 0.1;

    private readonly SwitchPressures settings;
    private readonly PressureMain main;
    private readonly Alternator alternator;
    private readonly HouseholdDraws draws;

    /// <param name="volume">Of the vessel; null when the file does not say.</param>
    /// <param name="pumpFlow">Of one pump.</param>
    public PressureTank(SwitchPressures settings, double? volume, IReadOnlyList<PumpConditions> feeding, double pumpFlow, double atmosphere, Random random)
    {
        this.settings = settings;
        double share = settings.DrawdownShare(atmosphere);
        double vessel = volume ?? pumpFlow * Nominal.RunSeconds / share;
        main = new PressureMain(feeding, vessel, settings.Precharge, settings.Normal, pumpFlow, atmosphere)
        {
            Pressure = double.Lerp(settings.CutIn, settings.CutOut, FirstPartOfBand),
        };
        alternator = new Alternator(feeding);
        draws = new HouseholdDraws(pumpFlow, drawdown: share * vessel, random);
    }

    public double MaxStep => PressureMain.MaxStep;

    public void Advance(IReadOnlyList<PumpState> pumps, Controls controls, double seconds)
    {
        main.Advance(pumps, controls, draws.FlowAfter(seconds), seconds);
        if (main.Pressure >= settings.CutOut)
        {
            alternator.StopAll();
        }
        else if (main.Pressure <= settings.CutIn)
        {
            alternator.CallAtLeast(1 + (int)((settings.CutIn - main.Pressure) / Math.Max(1, LagStep * settings.CutIn)));
        }

        alternator.Switch();
    }
}
