using PumpMonitor.Hydraulics;
using PumpMonitor.Monitoring.Cavitation;
using PumpMonitor.Monitoring.Fluids;

namespace PumpMonitor.Monitoring.Baselines;

/// <summary>
/// Tells whether a pump's inlet is under a strong vacuum that its baseline never saw. Dissolved gas comes out there and joints draw air,
/// so a sound pump loses head although it has the NPSH that its curve requires.
/// </summary>
internal sealed class SuctionVacuum(Signal inletPressure)
{
    // Pascals, absolute. Water that stood in the open holds two thirds more air than it can keep at this pressure.
    private const double StrongVacuum = 60_000;

    // Pascals under the baseline's lowest pressure: a metre of water, which is well beyond a gauge's error.
    private const double ClearlyDeeper = 10_000;

    private const double Deadband = 3_000;

    private double lowestAtBaseline = double.PositiveInfinity;

    /// <summary>Absolute.</summary>
    public Signal InletPressure => inletPressure;

    /// <returns>Null for a gas, and for a pump with neither a suction gauge nor an NPSH available.</returns>
    public static SuctionVacuum? Create(StationModelBuilder model, PumpModel pump)
    {
        if (model.Station.Fluid.IsGas)
        {
            return null;
        }

        if (pump.Settings.Suction is { } gauge)
        {
            return new SuctionVacuum(model.Absolute(gauge.Pressure));
        }

        if (model.Find(pump.Name, NpshValues.Available) is not { } available)
        {
            return null;
        }

        double gravity = model.Gravity;
        return new SuctionVacuum(model.Graph.Derive(
            available, model.Fluid.Density, pump.VapourPressure!.Value, (npsh, density, vapour) => vapour + Head.ToPressure(npsh, density, gravity)));
    }

    public void ClearBaseline() => lowestAtBaseline = double.PositiveInfinity;

    public void AddBaselinePoint(SignalValues signals) =>
        lowestAtBaseline = double.MinNumber(lowestAtBaseline, Substitutes.Refuse(signals[inletPressure]).Value);

    public ConditionState Evaluate(SignalValues signals) =>
        Threshold.Below(Substitutes.Refuse(signals[inletPressure]).Value, Math.Min(StrongVacuum, lowestAtBaseline - ClearlyDeeper), Deadband);
}
