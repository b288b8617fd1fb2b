using PumpMonitor.Hydraulics;

namespace PumpMonitor.Monitoring.Fluids;

/// <summary>Turns the station's pressures into absolute ones and into heads.</summary>
internal static class PressureSignals
{
    public static Signal Absolute(this StationModelBuilder model, Measured pressure) => pressure.Measurand == Measurand.AbsolutePressure
        ? model.SignalOf(pressure)
        : model.Graph.Derive(model.SignalOf(pressure), model.Atmosphere, ToAbsolute);

    public static Signal Gauge(this StationModelBuilder model, Measured pressure) => pressure.Measurand == Measurand.GaugePressure
        ? model.SignalOf(pressure)
        : model.Graph.Derive(model.SignalOf(pressure), model.Atmosphere, (absolute, atmosphere) => absolute - atmosphere);

    /// <summary>The head of one pressure over another. The atmosphere enters only when one is gauge and the other absolute.</summary>
    public static Signal PressureHead(this StationModelBuilder model, Measured high, Measured low)
    {
        Signal difference = high.Measurand == low.Measurand
            ? model.Graph.Derive(model.SignalOf(high), model.SignalOf(low), (a, b) => a - b)
            : model.Graph.Derive(model.Absolute(high), model.Absolute(low), (a, b) => a - b);

        // Two open surfaces have no pressure between them, whatever the fluid's density.
        return model.Graph.ConstantOf(difference) == 0 ? difference : model.HeadOf(difference);
    }

    public static Signal HeadOf(this StationModelBuilder model, Signal pascals)
    {
        double gravity = model.Gravity;
        return model.Graph.Derive(pascals, model.Fluid.Density, (pressure, density) => Head.OfPressure(pressure, density, gravity));
    }

    private static Reading ToAbsolute(double gauge, double atmosphere)
    {
        Result<AbsolutePressure> absolute = new GaugePressure(gauge).ToAbsolute(new AbsolutePressure(Math.Max(0, atmosphere)));
        return absolute.HasValue ? absolute.Value.Pascals : Reading.Bad("a gauge pressure is below vacuum", QualityReasons.Implausible);
    }
}
