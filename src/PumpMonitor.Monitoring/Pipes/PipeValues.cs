using PumpMonitor.Hydraulics;
using PumpMonitor.Monitoring.Fluids;
using PumpMonitor.Monitoring.Instruments;
using PumpMonitor.Monitoring.Meters;
using PumpMonitor.Stations.Pipes;
using PumpMonitor.Stations.Pumps;

namespace PumpMonitor.Monitoring.Pipes;

/// <param name="Loss">The modelled head loss; null when the pipe's flow is not known.</param>
/// <param name="MeasuredFlowOfPumps">The sum of its pumps' meters; null when one of them has none.</param>
internal sealed record PipeSignals(Signal? Loss, Signal? MeasuredFlowOfPumps);

/// <summary>A pipe's friction and head loss.</summary>
public static class PipeValues
{
    private const string LossChart = "Head loss";

    public static ValueGroup Group { get; } = new();

    public static ValueDefinition FrictionFactor { get; } = Group.Add(new("friction_factor", ValueUnit.None)
    {
        Label = "friction factor",
        Help = "Darcy's, as modelled",
        Parts = [PartKind.Pipe],
        Decimals = 4,
        Metric = "friction_factor",
        Prominence = Prominence.Disabled,
    });

    public static ValueDefinition HeadLoss { get; } = Group.Add(new("head_loss_m", ValueUnit.Metres)
    {
        Label = "modelled head loss",
        Help = "From its flow, roughness and fittings. It has the flow's sign",
        Parts = [PartKind.Pipe],
        Metric = "head_loss_meters",
        Prominence = Prominence.Disabled,
        Tiles = [new(PartKind.Pipe, Rank: 2)],
        Trend = new(LossChart, "Modelled"),
    });

    public static ValueDefinition MeasuredHeadLoss { get; } = Group.Add(new("measured_head_loss_m", ValueUnit.Metres)
    {
        Label = "measured head loss",
        Help = "From its `differential`",
        Parts = [PartKind.Pipe],
        Metric = "measured_head_loss_meters",
        Tiles = [new(PartKind.Pipe, Rank: 1)],
        Trend = new(LossChart, "Measured"),
    });

    internal static void AddTo(StationModelBuilder model, StationPipe pipe)
    {
        Signal? flow = pipe.Flow is null ? FlowOfPumps(model, pipe, pump => pump.Flow?.Working) : model.Find(pipe.Flow);
        if (flow is null)
        {
            model.Add(new Omission(pipe.Name, "velocity and head loss", "a 'flow', or one on every pump that lists it"));
        }
        else
        {
            AddFriction(model, pipe, flow.Value);
        }

        if (pipe.Differential is not null)
        {
            model.Publish(pipe.Name, MeasuredHeadLoss, model.HeadOf(model.SignalOf(pipe.Differential)));
        }

        model.Add(pipe.Name, new PipeSignals(model.Find(pipe.Name, HeadLoss), FlowOfPumps(model, pipe, pump => pump.State.MeasuredFlow)));
    }

    /// <summary>The modelled loss of these pipes together; null when the flow in one of them is not known.</summary>
    internal static Signal? TotalLoss(StationModelBuilder model, IEnumerable<StationPipe> pipes) =>
        SumIfKnown(model.Graph, [.. pipes.Select(pipe => model.SignalsOf(pipe).Loss)]);

    private static void AddFriction(StationModelBuilder model, StationPipe pipe, Signal flow)
    {
        double gravity = model.Gravity;
        string transitional = $"{pipe.Name}: the flow is between laminar and turbulent, so friction is rough";
        string offChart = $"{pipe.Name}: its roughness or Reynolds number is beyond the Moody chart";
        Reading Qualified(Reading value, PipeFlow found) => found.Regime == FlowRegime.Transitional
            ? value.UncertainIf(found.IsExtrapolated, transitional, QualityReasons.Imprecise)
            : value.UncertainIf(found.IsExtrapolated, offChart, QualityReasons.Extrapolated);

        Signal[] friction = model.Graph.Derive([flow, model.Fluid.Density, model.Fluid.Viscosity], outputCount: 3, (inputs, outputs) =>
        {
            Fluid fluid = new(density: inputs[1].Value, dynamicViscosity: inputs[2].Value);
            PipeFlow found = pipe.Pipe.AtFlow(flow: inputs[0].Value, fluid, gravity);
            outputs[0] = found.Reynolds;
            outputs[1] = found.FrictionFactor is { } factor ? Qualified(factor, found) : Reading.Idle("no flow");
            outputs[2] = Qualified(found.HeadLoss, found);
        });
        model.Publish(pipe.Name, MeasuredValues.Flow, flow);
        model.Publish(pipe.Name, MeterValues.Velocity, model.Graph.Derive(flow, carried => Bore.Velocity(carried, pipe.Pipe.Diameter)));
        model.Publish(pipe.Name, MeterValues.Reynolds, friction[0]);
        model.Publish(pipe.Name, FrictionFactor, friction[1]);
        model.Publish(pipe.Name, HeadLoss, friction[2]);
    }

    // Pumps in series carry one flow, and a meter that several pumps share holds their sum already.
    private static Signal? FlowOfPumps(StationModelBuilder model, StationPipe pipe, Func<PumpModel, Signal?> flowOf)
    {
        Station station = model.Station;
        StationPump[] pumps = [.. station.Pumps.Where(pump => pump.Pipes.Contains(pipe)).Select(station.LeadOf).Distinct()];
        List<Signal?> flows = [];
        foreach (StationPump pump in pumps)
        {
            IReadOnlyList<StationPump> sharing = station.SharingFlowWith(pump);
            if (sharing.Count == 1 || !sharing.All(pumps.Contains))
            {
                flows.Add(flowOf(model.ModelOf(pump)));
            }
            else
            {
                flows.Add(pump == sharing[0] ? CommonFlow(model, sharing, flowOf) : model.Graph.Constant(0));
            }
        }

        return flows.Count == 0 ? null : SumIfKnown(model.Graph, flows);
    }

    private static Signal CommonFlow(StationModelBuilder model, IReadOnlyList<StationPump> sharing, Func<PumpModel, Signal?> flowOf)
    {
        Measured meter = sharing[0].Flow!;
        Signal metered = model.SignalOf(meter);
        return SumIfKnown(model.Graph, [.. sharing.Select(pump => flowOf(model.ModelOf(pump)))]) is { } sum
            ? model.UnratedWhileStandingIn(meter.Name!, model.Graph.OrElse(metered, sum, $"{meter.Name}: bad, so the pumps' estimated flows stand in"))
            : metered;
    }

    private static Signal? SumIfKnown(Graph graph, List<Signal?> terms) => terms.Contains(null) ? null : graph.Sum(terms.OfType<Signal>());
}
