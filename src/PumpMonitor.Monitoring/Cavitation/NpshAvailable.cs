using PumpMonitor.Hydraulics;
using PumpMonitor.Monitoring.Fluids;
using PumpMonitor.Monitoring.Instruments;
using PumpMonitor.Monitoring.Pipes;
using PumpMonitor.Stations.Pumps;

namespace PumpMonitor.Monitoring.Cavitation;

/// <summary>Finds a pump's NPSH available: from its suction gauge, or from its source while there is no gauge that can tell.</summary>
internal static class NpshAvailable
{
    // Metres by which the level may give more than a pinned gauge allows, and still agree with it.
    private const double Agreement = 0.5;

    /// <returns>Null when the station cannot supply it.</returns>
    public static Signal? AddTo(StationModelBuilder model, PumpModel pump, Signal? required, NpshLimit limit)
    {
        if (pump.VapourPressure is null)
        {
            return null;
        }

        StationPump settings = pump.Settings;
        Signal? fromSource = settings.Source is null ? null : FromSurface(model, pump, settings.Source);
        if ((settings.Suction is null ? fromSource : AtGauge(model, pump, settings.Suction)) is not { } first)
        {
            return null;
        }

        if ((settings.Suction?.Pressure ?? settings.Source!.Level).Name is not { } sensor)
        {
            return first;
        }

        Signal none = model.Graph.Constant(Reading.Bad("the station cannot supply it"));
        Signal standIn = settings.Suction is null ? none : fromSource ?? none;
        string standsIn = $"{sensor}: it cannot tell, so the source's level stands in, which does not see a blocked suction";
        Signal available = model.Graph.WithStandIns(first, [standIn, required ?? none], outputCount: 1, (inputs, outputs) =>
            outputs[0] = Choose(inputs[0], fromSource: inputs[1], limit.For(inputs[2].Value), standsIn))[0];
        return model.UnratedWhileStandingIn(sensor, available);
    }

    private static Reading Choose(Reading measured, Reading fromSource, double limit, string standsIn)
    {
        bool isBound = measured.Has(QualityReasons.UpperBound);
        if (measured.IsUsable && !isBound)
        {
            return measured;
        }

        // A source that promises more than a pinned gauge allows is wrong: something between them takes the rest, and nobody knows how much.
        bool isContradicted = fromSource.Value > measured.Value + Agreement;
        if (fromSource.IsUsable && !isContradicted && !fromSource.Has(QualityReasons.UpperBound))
        {
            return StandIns.Mark(fromSource, standsIn, QualityReasons.UpperBound);
        }

        // A bound can prove a shortage, but never a margin.
        if (isBound)
        {
            return measured.Value < limit ? measured : Reading.Bad(measured.Reason!, QualityReasons.AtRangeLimit | QualityReasons.SensorFault);
        }

        return fromSource.Value < limit ? StandIns.Mark(fromSource, standsIn) : measured;
    }

    private static Signal? AtGauge(StationModelBuilder model, PumpModel pump, Gauge gauge)
    {
        if (pump.Flow is not { } flow)
        {
            return null;
        }

        double gravity = model.Gravity;
        double gaugeHeight = gauge.Height - pump.Settings.Elevation;
        return model.Graph.Derive([.. PressureAndLiquid(model, pump, gauge.Pressure), flow.Working], outputCount: 1, (inputs, outputs) =>
        {
            InputReader input = new(inputs);
            var (suction, liquid) = ReadPressureAndLiquid(ref input);
            double velocity = Bore.Velocity(input.NextValue(), gauge.Diameter);
            outputs[0] = Npsh.AvailableAtGauge(suction, velocity, gaugeHeight, liquid, gravity);
        })[0];
    }

    private static Signal? FromSurface(StationModelBuilder model, PumpModel pump, Surface source)
    {
        if (PipeValues.TotalLoss(model, source.Pipes) is not { } loss)
        {
            return null;
        }

        double gravity = model.Gravity;
        double elevation = pump.Settings.Elevation;
        return model.Graph.Derive([.. PressureAndLiquid(model, pump, source.Pressure), model.SignalOf(source.Level), loss], outputCount: 1, (inputs, outputs) =>
        {
            InputReader input = new(inputs);
            var (surface, liquid) = ReadPressureAndLiquid(ref input);
            double surfaceHeight = input.NextValue() - elevation;
            outputs[0] = Npsh.AvailableFromSurface(surface, surfaceHeight, suctionLoss: input.NextValue(), liquid, gravity);
        })[0];
    }

    private static Signal[] PressureAndLiquid(StationModelBuilder model, PumpModel pump, Measured pressure) =>
        [model.Absolute(pressure), model.Fluid.Density, model.Fluid.Viscosity, pump.VapourPressure!.Value];

    // Propagating a sensor's error can nudge a pressure of zero just below vacuum.
    private static (AbsolutePressure Pressure, Fluid Liquid) ReadPressureAndLiquid(ref InputReader input)
    {
        AbsolutePressure pressure = new(Math.Max(0, input.NextValue()));
        Fluid liquid = new(density: input.NextValue(), dynamicViscosity: input.NextValue(), vapourPressure: new AbsolutePressure(input.NextValue()));
        return (pressure, liquid);
    }
}
