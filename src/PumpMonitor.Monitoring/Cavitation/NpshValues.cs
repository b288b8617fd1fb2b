using PumpMonitor.Hydraulics;
using PumpMonitor.Monitoring.Duty;
using PumpMonitor.Monitoring.Fluids;
using PumpMonitor.Monitoring.Pipes;
using PumpMonitor.Stations.Pumps;

namespace PumpMonitor.Monitoring.Cavitation;

/// <summary>The suction head that a pump has above boiling, and what it needs.</summary>
public static class NpshValues
{
    private const string Chart = "NPSH";

    // Below this relative speed, NPSH required falls more slowly than with the square of the speed.
    private const double MinSpeedForAffinity = 0.5;

    public static ValueGroup Group { get; } = new();

    public static ValueDefinition Available { get; } = Group.Add(new("npsh_available_m", ValueUnit.Metres)
    {
        Label = "NPSH available",
        Help = "From the suction gauge, or else from the source's level and pipes",
        Metric = "npsh_available_meters",
        Prominence = Prominence.Diagnostic,
        Trend = new(Chart, "Available"),
    });

    public static ValueDefinition Required { get; } = Group.Add(new("npsh_required_m", ValueUnit.Metres)
    {
        Label = "NPSH required",
        Help = "From the curve, at this flow and speed",
        Metric = "npsh_required_meters",
        Prominence = Prominence.Diagnostic,
        Trend = new(Chart, "Required"),
    });

    public static ValueDefinition Margin { get; } = Group.Add(new("npsh_margin_m", ValueUnit.Metres)
    {
        Label = "NPSH margin",
        Help = "Available less required",
        Metric = "npsh_margin_meters",
        Tiles = [new(PartKind.Pump, Rank: 20)],
    });

    public static ValueDefinition Ratio { get; } = Group.Add(new("npsh_ratio", ValueUnit.None)
    {
        Label = "NPSH ratio",
        Help = "Available over required",
        Metric = "npsh_ratio",
        Prominence = Prominence.Disabled,
    });

    internal static void AddTo(StationModelBuilder model, PumpModel pump)
    {
        Signal? available = AddAvailable(model, pump);
        Signal? required = AddRequired(model, pump);
        model.Publish(pump.Name, Available, available);
        model.Publish(pump.Name, Required, required);
        model.Publish(pump.Name, Margin, model.Graph.DeriveIfKnown(available, required, (has, needs) => has - needs));
        model.Publish(pump.Name, Ratio, model.Graph.DeriveIfKnown(available, required, (has, needs) => has / needs));
    }

    private static Signal? AddAvailable(StationModelBuilder model, PumpModel pump)
    {
        if (model.Fluid.VapourPressure is null)
        {
            return null;
        }

        return pump.Settings switch
        {
            { Suction: { } gauge } => AddAvailableAtGauge(model, pump, gauge),
            { Source: { } source } => AddAvailableFromSurface(model, pump, source),
            _ => null,
        };
    }

    private static Signal? AddAvailableAtGauge(StationModelBuilder model, PumpModel pump, Gauge gauge)
    {
        if (pump.Flow is not { } flow)
        {
            return null;
        }

        double gravity = model.Gravity;
        double gaugeHeight = gauge.Height - pump.Settings.Elevation;
        return model.Graph.Derive([.. PressureAndLiquid(model, gauge.Pressure), flow.Working], outputCount: 1, (inputs, outputs) =>
        {
            InputReader input = new(inputs);
            var (suction, liquid) = ReadPressureAndLiquid(ref input);
            double velocity = Bore.Velocity(input.NextValue(), gauge.Diameter);
            outputs[0] = Npsh.AvailableAtGauge(suction, velocity, gaugeHeight, liquid, gravity);
        })[0];
    }

    private static Signal? AddAvailableFromSurface(StationModelBuilder model, PumpModel pump, Surface source)
    {
        if (PipeValues.TotalLoss(model, source.Pipes) is not { } loss)
        {
            return null;
        }

        double gravity = model.Gravity;
        double elevation = pump.Settings.Elevation;
        return model.Graph.Derive([.. PressureAndLiquid(model, source.Pressure), model.SignalOf(source.Level), loss], outputCount: 1, (inputs, outputs) =>
        {
            InputReader input = new(inputs);
            var (surface, liquid) = ReadPressureAndLiquid(ref input);
            double surfaceHeight = input.NextValue() - elevation;
            outputs[0] = Npsh.AvailableFromSurface(surface, surfaceHeight, suctionLoss: input.NextValue(), liquid, gravity);
        })[0];
    }

    private static Signal[] PressureAndLiquid(StationModelBuilder model, Measured pressure) =>
        [model.Absolute(pressure), model.Fluid.Density, model.Fluid.Viscosity, model.Fluid.VapourPressure!.Value];

    // Propagating a sensor's error can nudge a pressure of zero just below vacuum.
    private static (AbsolutePressure Pressure, Fluid Liquid) ReadPressureAndLiquid(ref InputReader input)
    {
        AbsolutePressure pressure = new(Math.Max(0, input.NextValue()));
        Fluid liquid = new(density: input.NextValue(), dynamicViscosity: input.NextValue(), vapourPressure: new AbsolutePressure(input.NextValue()));
        return (pressure, liquid);
    }

    private static Signal? AddRequired(StationModelBuilder model, PumpModel pump)
    {
        if (pump.Settings.Curve is not { NpshRequired: not null } curve)
        {
            return null;
        }

        return DutyValues.OnCurve(model, pump, pump.Flow?.Working, (flow, speed) =>
        {
            string whyExtrapolated = speed < MinSpeedForAffinity
                ? "below half speed a pump needs more NPSH than the affinity laws say"
                : "the flow is beyond the points of the pump's NPSH curve";
            return DutyValues.Qualified(curve.NpshRequiredAt(flow, speed)!.Value, whyExtrapolated);
        });
    }
}
