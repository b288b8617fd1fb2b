using PumpMonitor.Hydraulics;
using PumpMonitor.Monitoring.Fluids;
using PumpMonitor.Monitoring.Pipes;
using PumpMonitor.Stations.Pumps;

namespace PumpMonitor.Monitoring.Duty;

/// <summary>Differences between the total heads around a pump. Each is null when the station cannot supply both of its ends.</summary>
/// <param name="Across">The discharge side less the suction side, also while the pump counts as stopped.</param>
/// <param name="UnlistedSuctionLoss">The loss from the source to the suction gauge, beyond that of the listed pipes.</param>
/// <param name="UnlistedDischargeLoss">The same from the discharge gauge to the destination.</param>
internal sealed record PumpHeads(Signal? Across, Signal? UnlistedSuctionLoss, Signal? UnlistedDischargeLoss)
{
    public static PumpHeads None { get; } = new(null, null, null);

    public static void AddTo(StationModelBuilder model)
    {
        foreach (PumpModel pump in model.Pumps)
        {
            model.AddOrReplace(pump with { Heads = Of(model, pump.Settings, pump.Flow?.Working) });
        }
    }

    private static PumpHeads Of(StationModelBuilder model, StationPump pump, Signal? flow)
    {
        // Between gauges on equal bores the velocity heads cancel, so no flow is needed.
        bool velocitiesCancel = pump.Suction is not null && pump.Suction.Diameter == pump.Discharge?.Diameter;
        Signal? flowAcross = velocitiesCancel ? model.Graph.Constant(0) : flow;
        TotalHead? inlet = pump.Suction is null ? FromSource(model, pump.Source) : AtGauge(model, pump.Suction, flowAcross);
        TotalHead? outlet = pump.Discharge is null ? ToDestination(model, pump.Destination) : AtGauge(model, pump.Discharge, flowAcross);

        Signal? suctionLoss = null;
        if (pump is { Source: not null, Suction: not null })
        {
            suctionLoss = Difference(model, FromSource(model, pump.Source), AtGauge(model, pump.Suction, flow));
        }

        Signal? dischargeLoss = null;
        if (pump is { Discharge: not null, Destination: not null })
        {
            dischargeLoss = Difference(model, AtGauge(model, pump.Discharge, flow), ToDestination(model, pump.Destination));
        }

        Signal? across = pump.Differential is null ? Difference(model, outlet, inlet) : model.HeadOf(model.SignalOf(pump.Differential));
        return new PumpHeads(across, suctionLoss, dischargeLoss);
    }

    private static TotalHead? AtGauge(StationModelBuilder model, Gauge gauge, Signal? flow)
    {
        if (flow is null)
        {
            return null;
        }

        double gravity = model.Gravity;
        Signal heightAndVelocity = model.Graph.Derive(flow.Value, carried => gauge.Height + Head.OfVelocity(Bore.Velocity(carried, gauge.Diameter), gravity));
        return new TotalHead(gauge.Pressure, heightAndVelocity);
    }

    private static TotalHead? FromSource(StationModelBuilder model, Surface? source) => ThroughPipes(model, source, (level, loss) => level - loss);

    private static TotalHead? ToDestination(StationModelBuilder model, Surface? destination) => ThroughPipes(model, destination, (level, loss) => level + loss);

    private static TotalHead? ThroughPipes(StationModelBuilder model, Surface? surface, Func<double, double, Reading> levelWithLoss) =>
        surface is not null && PipeValues.TotalLoss(model, surface.Pipes) is { } loss
            ? new TotalHead(surface.Pressure, model.Graph.Derive(model.SignalOf(surface.Level), loss, levelWithLoss))
            : null;

    private static Signal? Difference(StationModelBuilder model, TotalHead? high, TotalHead? low)
    {
        if (high is null || low is null)
        {
            return null;
        }

        Signal pressureHead = model.PressureHead(high.Pressure, low.Pressure);
        return model.Graph.Derive(pressureHead, high.Remainder, low.Remainder, (pressure, ofHigh, ofLow) => pressure + ofHigh - ofLow);
    }

    /// <summary>The pressure is kept apart, so that the difference of two gauge pressures needs no barometer.</summary>
    /// <param name="Remainder">The rest of the total head: height and velocity head, or level and losses.</param>
    private sealed record TotalHead(Measured Pressure, Signal Remainder);
}
