using PumpMonitor.Engine.Frames;
using PumpMonitor.Engine.Signals;
using PumpMonitor.Hydraulics;
using PumpMonitor.Stations.Pipes;
using PumpMonitor.Stations.Pumps;

namespace PumpMonitor.Engine.Physics;

/// <summary>A pipe's velocity, friction and head loss.</summary>
internal static class PipeSignals
{
    /// <returns>The modelled head loss; null when the pipe's flow is not known.</returns>
    public static Signal? Add(StationModel model, StationPipe pipe)
    {
        Signal? flow = pipe.Flow is null ? FlowOfPumps(model, pipe) : model.Find(pipe.Flow);
        Signal? loss = flow is null ? null : AddFriction(model, pipe, flow.Value);
        if (flow is null)
        {
            model.Omissions.Add(new Omission(pipe.Name, "velocity and head loss", "a 'flow', or one on every pump that lists it"));
        }

        model.Publish(pipe.Name, Keys.MeasuredHeadLoss, pipe.Differential is null ? null : model.HeadOf(model.Of(pipe.Differential)));
        return loss;
    }

    private static Signal AddFriction(StationModel model, StationPipe pipe, Signal flow)
    {
        string transitional = $"{pipe.Name}: the flow is between laminar and turbulent, so friction is rough";
        string offChart = $"{pipe.Name}: its roughness or Reynolds number is beyond the Moody chart";
        Signal[] friction = model.Graph.Derive([flow, model.Fluid.Density, model.Fluid.Viscosity], 3, (x, results) =>
        {
            PipeFlow at = pipe.Pipe.AtFlow(x[0].Value, new Fluid(x[1].Value, x[2].Value), model.Gravity);
            string doubt = at.Regime == FlowRegime.Transitional ? transitional : offChart;
            results[0] = at.Reynolds;
            results[1] = at.FrictionFactor is { } factor ? ((Reading)factor).UncertainIf(at.IsExtrapolated, doubt, QualityReasons.Imprecise) : Reading.Idle("no flow");
            results[2] = ((Reading)at.HeadLoss).UncertainIf(at.IsExtrapolated, doubt, QualityReasons.Imprecise);
        });
        model.Publish(pipe.Name, Keys.Flow, flow);
        model.Publish(pipe.Name, Keys.Velocity, model.Graph.Derive(flow, q => Bore.Velocity(q, pipe.Pipe.Diameter)));
        model.Publish(pipe.Name, Keys.Reynolds, friction[0]);
        model.Publish(pipe.Name, Keys.FrictionFactor, friction[1]);
        model.Publish(pipe.Name, Keys.HeadLoss, friction[2]);
        return friction[2];
    }

    /// <summary>Pumps in series carry one flow, and a meter that several pumps share holds their sum already.</summary>
    /// <param name="onlyMeasured">Leaves out estimates, and so gives null where one is needed.</param>
    public static Signal? FlowOfPumps(StationModel model, StationPipe pipe, bool onlyMeasured = false)
    {
        Station station = model.Station;
        StationPump[] pumps = [.. station.Pumps.Where(pump => pump.Pipes.Contains(pipe)).Select(station.LeadOf).Distinct()];
        Signal?[] flows =
        [
            .. pumps.Select(pump => station.SharingFlowWith(pump) is [_, _, ..] sharing && sharing.All(pumps.Contains)
                ? pump == sharing[0] ? model.Find(pump.Flow) : model.Graph.Constant(0)
                : onlyMeasured ? model.Motions[pump.Name].Flow : model.Flows.GetValueOrDefault(pump.Name)?.Working),
        ];
        return flows.Length > 0 && flows.All(flow => flow is not null) ? model.Graph.Sum(flows.Select(flow => flow!.Value)) : null;
    }
}
