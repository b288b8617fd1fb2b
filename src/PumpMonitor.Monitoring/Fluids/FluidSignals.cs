using PumpMonitor.Hydraulics;
using PumpMonitor.Stations.Pumps;
using PumpMonitor.Stations.Site;

namespace PumpMonitor.Monitoring.Fluids;

/// <summary>The fluid's properties at its temperature.</summary>
/// <param name="Viscosity">Dynamic.</param>
/// <param name="VapourPressure">Null for a gas, or when the station does not give it.</param>
internal sealed record FluidSignals(Signal Density, Signal Viscosity, Signal? VapourPressure)
{
    // Rounding in a change of unit must not put a temperature outside the known range.
    private const double Rounding = 1e-9;

    private const double OrdinaryCelsius = 20;

    public static Signal TemperatureOf(StationModelBuilder model)
    {
        StationFluid fluid = model.Station.Fluid;
        Surface? saturated = model.Station.Pumps.Select(pump => pump.Source).FirstOrDefault(source => source is { IsSaturated: true });
        if (saturated is not null && !fluid.IsTemperatureStated)
        {
            Reading noBoilingPoint = Reading.Bad($"{saturated.Pressure.Name}: water has no boiling point at this pressure", QualityReasons.Implausible);
            return model.Graph.Derive(model.Absolute(saturated.Pressure), pascals =>
                Water.BoilingPoint(new AbsolutePressure(Math.Max(0, pascals))) is { HasValue: true } boils ? boils.Value.Celsius : noBoilingPoint);
        }

        return fluid.Temperature is null
            ? model.Graph.Constant(fluid.Known.Min)
            : model.SlowSignalOf(fluid.Temperature, Math.Clamp(OrdinaryCelsius, fluid.Known.Min, fluid.Known.Max));
    }

    /// <param name="pressure">Absolute. A liquid does not depend on it.</param>
    public static FluidSignals AddTo(StationModelBuilder model, Signal pressure)
    {
        StationFluid fluid = model.Station.Fluid;
        string beyondKnown = $"{fluid.Temperature?.Name ?? "its temperature"}: just outside the {fluid.Known.Min:G6} to {fluid.Known.Max:G6} °C in which the fluid is known";
        Signal[] properties = model.Graph.Derive(
            [model.Temperature, fluid.IsGas ? pressure : model.Graph.Constant(0)],
            outputCount: 3,
            (inputs, outputs) => Calculate(fluid, celsius: inputs[0].Value, pascals: inputs[1].Value, beyondKnown, outputs));
        return new FluidSignals(properties[0], properties[1], fluid.HasVapourPressure ? properties[2] : null);
    }

    private static void Calculate(StationFluid fluid, double celsius, double pascals, string beyondKnown, Span<Reading> outputs)
    {
        Result<Fluid> found = fluid.At(celsius, new AbsolutePressure(Math.Max(0, pascals)));
        if (!found.HasValue)
        {
            outputs.Fill(Reading.Bad(found.Reason));
            return;
        }

        outputs[0] = found.Value.Density;
        outputs[1] = found.Value.DynamicViscosity;
        outputs[2] = found.Value.VapourPressure?.Pascals ?? 0;
        bool isBeyondKnown = celsius < fluid.Known.Min - Rounding || celsius > fluid.Known.Max + Rounding;
        foreach (ref Reading output in outputs)
        {
            output = output.UncertainIf(isBeyondKnown, beyondKnown, QualityReasons.Extrapolated);
        }
    }
}
