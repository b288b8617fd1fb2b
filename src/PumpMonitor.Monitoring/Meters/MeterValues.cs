using PumpMonitor.Engine.Totals;
using PumpMonitor.Hydraulics;
using PumpMonitor.Monitoring.Energy;
using PumpMonitor.Monitoring.Fluids;
using PumpMonitor.Stations.Meters;

namespace PumpMonitor.Monitoring.Meters;

/// <param name="InputsAreUsable">Usable whenever the meter's sensors are, even when they give no flow.</param>
internal sealed record MeterSignals(Signal Flow, Signal InputsAreUsable);

/// <summary>What a flow meter gives from its differential.</summary>
public static class MeterValues
{
    public static ValueGroup Group { get; } = new();

    public static ValueDefinition Velocity { get; } = Group.Add(new("velocity_m_s", ValueUnit.MetresPerSecond)
    {
        Label = "velocity",
        Help = "The mean velocity in the pipe",
        Parts = [PartKind.Meter, PartKind.Pipe],
        Metric = "velocity_meters_per_second",
        Prominence = Prominence.Disabled,
        Tiles = [new(PartKind.Meter, Rank: 2)],
    });

    public static ValueDefinition Reynolds { get; } = Group.Add(new("reynolds", ValueUnit.None)
    {
        Label = "Reynolds number",
        Help = "In the pipe",
        Parts = [PartKind.Meter, PartKind.Pipe],
        Decimals = 0,
        Metric = "reynolds_number",
        Prominence = Prominence.Disabled,
    });

    public static ValueDefinition DischargeCoefficient { get; } = Group.Add(new("discharge_coefficient", ValueUnit.None)
    {
        Label = "discharge coefficient",
        Help = "C at this flow. A Pitot tube has none",
        Parts = [PartKind.Meter],
        Decimals = 4,
        Metric = "discharge_coefficient",
        Prominence = Prominence.Disabled,
    });

    public static ValueDefinition PointVelocity { get; } = Group.Add(new("point_velocity_m_s", ValueUnit.MetresPerSecond)
    {
        Label = "point velocity",
        Help = "At a Pitot tube's tip",
        Parts = [PartKind.Meter],
        Metric = "point_velocity_meters_per_second",
        Prominence = Prominence.Disabled,
    });

    internal static void AddTo(StationModelBuilder model, StationMeter meter)
    {
        Signal pressure = LinePressure(model, meter);
        FluidSignals fluid = meter.Pressure is null ? model.Fluid : FluidSignals.AddTo(model, pressure);

        // A standard meter has its standard's uncertainty. A Pitot tube or a calibrated meter has one only if the station file states it.
        Signal error = model.AddError(meter.Name, isRated: meter.Accuracy is not null || meter.Throat is not (null or CalibratedMeter));
        Signal[] outputs = model.Graph.Derive(
            [model.SignalOf(meter.Differential), fluid.Density, fluid.Viscosity, pressure, error],
            MeterFormula.OutputCount,
            new MeterFormula(meter, model.Station.Fluid.IsGas).Calculate);

        Signal flow = outputs[MeterFormula.Flow];
        model.Name(meter.Name, flow);
        model.Publish(meter.Name, MeasuredValues.Flow, flow);
        model.Publish(meter.Name, Velocity, outputs[MeterFormula.Velocity]);
        model.Publish(meter.Name, Reynolds, outputs[MeterFormula.Reynolds]);
        model.Publish(meter.Name, meter.Pitot is null ? DischargeCoefficient : PointVelocity, outputs[MeterFormula.CoefficientOrPointVelocity]);
        model.Publish(meter.Name, TotalValues.Volume, new Integral(flow));
        model.Add(meter.Name, new MeterSignals(flow, model.Graph.Discrete(outputs[MeterFormula.InputsAreUsable])));
    }

    // Only a gas's flow depends on it.
    private static Signal LinePressure(StationModelBuilder model, StationMeter meter)
    {
        if (!model.Station.Fluid.IsGas)
        {
            return model.Graph.Constant(0);
        }

        return meter.Pressure is null ? model.Atmosphere : model.Absolute(meter.Pressure);
    }
}
