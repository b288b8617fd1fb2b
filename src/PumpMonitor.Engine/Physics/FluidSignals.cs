using PumpMonitor.Engine.Signals;
using PumpMonitor.Hydraulics;
using PumpMonitor.Stations.Site;

namespace PumpMonitor.Engine.Physics;

/// <summary>The fluid's properties at its temperature.</summary>
/// <param name="Viscosity">Dynamic.</param>
/// <param name="VapourPressure">Null for a gas, or when the station does not give it.</param>
internal sealed record FluidSignals(Signal Density, Signal Viscosity, Signal? VapourPressure)
{
    /// <param name="pressure">Absolute. A liquid does not depend on it.</param>
    public static FluidSignals Add(StationModel model, Signal pressure)
    {
        StationFluid fluid = model.Station.Fluid;
        Signal temperature = fluid.Temperature is null ? model.Graph.Constant(fluid.Known.Min) : model.Of(fluid.Temperature);
        string beyond = $"{fluid.Temperature?.Name}: just outside the {fluid.Known.Min:G6} to {fluid.Known.Max:G6} °C in which the fluid is known";
        Signal[] properties = model.Graph.Derive([temperature, fluid.IsGas ? pressure : model.Graph.Constant(0)], 3, (x, results) =>
        {
            double celsius = x[0].Value;
            Result<Fluid> found = fluid.At(celsius, new AbsolutePressure(Math.Max(0, x[1].Value)));
            if (!found.HasValue)
            {
                results.Fill(Reading.Bad(found.Reason));
                return;
            }

            (results[0], results[1], results[2]) = (found.Value.Density, found.Value.DynamicViscosity, found.Value.VapourPressure?.Pascals ?? 0);
            foreach (ref Reading result in results)
            {
                result = result.UncertainIf(celsius < fluid.Known.Min - 1e-9 || celsius > fluid.Known.Max + 1e-9, beyond, QualityReasons.Extrapolated);
            }
        });
        return new FluidSignals(properties[0], properties[1], fluid.HasVapourPressure ? properties[2] : null);
    }
}
