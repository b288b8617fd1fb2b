using PumpMonitor.Simulation.Plant;

namespace PumpMonitor.Simulation.Installations;

/// <summary>Pipework with a bladder vessel, which pumps fill and taps empty. The air keeps its temperature. Pressures are gauge ones.</summary>
/// <param name="normal">The pressure at which the taps give their stated flow.</param>
/// <param name="pumpFlow">Of one pump.</param>
internal sealed class PressureMain(IReadOnlyList<PumpConditions> feeding, double volume, double precharge, double normal, double pumpFlow, double atmosphere)
{
    /// <summary>Short enough that the pressure does not swing from step to step.</summary>
    public const double MaxStep = 0.25;

    // With the bladder empty, the pipes hold this many seconds of all the pumps' flow at the normal pressure.
    private const double PipeSeconds = 3;

    // A main that is cut right through would take this many times the flow of all the pumps.
    private const double FullBurst = 5;

    // A relief valve opens at this multiple of the normal pressure.
    private const double Relief = 1.6;

    public required double Pressure { get; set; }

    /// <summary>What the pumps gave over the last step.</summary>
    public double Supplied { get; private set; }

    /// <param name="use">What the taps usually take now, at the normal pressure.</param>
    public void Advance(IReadOnlyList<PumpState> pumps, Controls controls, double use, double seconds)
    {
        double burst = FullBurst * feeding.Count * feeding.Max(pump => controls[Control.Burst, pump.Pump.Index]);
        double drawn = ((controls[Control.Demand] * use) + ((controls[Control.Draw] + burst) * pumpFlow)) * Math.Sqrt(Pressure / normal);
        double airVolume = volume * (1 - controls[Control.Waterlogged]);
        Supplied = feeding.Sum(pump => pumps[pump.Pump.Index].Flow);
        double stored = StoredAt(Pressure, airVolume) + ((Supplied - drawn) * seconds);
        Pressure = Math.Max(0, PressureOf(Math.Min(stored, StoredAt(Relief * normal, airVolume)), airVolume));
        foreach (PumpConditions pump in feeding)
        {
            pump.DestinationPressure = Pressure + atmosphere;
        }
    }

    private double PipeVolumePerPascal => PipeSeconds * feeding.Count * pumpFlow / normal;

    // Counted from where the bladder is just empty, so it is negative below the precharge.
    private double StoredAt(double pressure, double airVolume) => pressure > precharge
        ? airVolume * (1 - ((precharge + atmosphere) / (pressure + atmosphere)))
        : (pressure - precharge) * PipeVolumePerPascal;

    private double PressureOf(double stored, double airVolume) => stored > 0
        ? ((precharge + atmosphere) * airVolume / (airVolume - stored)) - atmosphere
        : precharge + (stored / PipeVolumePerPascal);
}
