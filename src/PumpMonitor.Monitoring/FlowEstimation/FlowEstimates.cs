using PumpMonitor.Hydraulics;
using PumpMonitor.Stations.Pipes;
using PumpMonitor.Stations.Pumps;

namespace PumpMonitor.Monitoring.FlowEstimation;

/// <summary>A pump's estimated flows. Each is null when the station cannot supply it, and bad while it is ambiguous.</summary>
internal sealed record FlowEstimates(Signal? FromHead, Signal? FromPower, Signal? FromDrawdown)
{
    public static FlowEstimates None { get; } = new(null, null, null);

    /// <summary>The signals of the <see cref="FlowRange"/> that the methods give together, with no meter's help.</summary>
    public Signal[]? Combined { get; private init; }

    /// <summary>The estimate that the monitor works with. Null for a pump that has a meter of its own.</summary>
    public Signal? Best { get; init; }

    public static FlowEstimates AddTo(StationModelBuilder model, PumpModel pump)
    {
        Signal[]? fromHead = AddFromHead(model, pump);
        Signal[]? fromPower = AddFromPower(model, pump);
        Signal[]? fromDrawdown = pump.InWell is { Well.Well.Shape: not null } inWell ? inWell.Flow.Range : pump.FlowIntoTank?.Range;
        Signal[]? combined = Combine(model.Graph, pump.Name, [.. new[] { fromHead, fromPower, fromDrawdown }.OfType<Signal[]>()]);
        return new FlowEstimates(FirmOf(model.Graph, fromHead), FirmOf(model.Graph, fromPower), FirmOf(model.Graph, fromDrawdown))
        {
            Combined = combined,
        };
    }

    /// <summary>The pipes' loss over flow², taken at the pump's nominal flow and an ordinary temperature.</summary>
    public static double ResistanceOf(StationModelBuilder model, PumpModel pump, IEnumerable<StationPipe> pipes)
    {
        double flow = pump.Curve!.NominalFlow;
        return new SystemCurve(0, pipes.Select(pipe => pipe.Pipe)).HeadAt(flow, model.Station.Fluid.Ordinary, model.Gravity) / (flow * flow);
    }

    private static Signal? FirmOf(Graph graph, Signal[]? range) =>
        range is null ? null : graph.Decide(range, outputCount: 1, (inputs, outputs) => outputs[0] = FlowRange.Read(inputs).Firm)[0];

    private static Signal[]? Combine(Graph graph, string pump, Signal[][] methods)
    {
        if (methods.Length <= 1)
        {
            return methods.FirstOrDefault();
        }

        string disagree = $"the flow of {pump} is ambiguous: its estimates disagree";
        return graph.Decide(
            [.. methods.SelectMany(range => range)], FlowRange.SignalCount, (inputs, outputs) => Reconciliation.Mean(inputs, disagree).WriteTo(outputs));
    }

    // What the gauges show is the head less the change in velocity head, or less the suction pipes' loss. Both go with flow².
    private static Signal[]? AddFromHead(StationModelBuilder model, PumpModel pump)
    {
        StationPump settings = pump.Settings;
        IReadOnlyList<StationPipe> pipesInHead = settings is { Suction: null, Differential: null } ? settings.Source?.Pipes ?? [] : [];
        bool dependsOnOtherPumps = model.Station.Pumps.Any(other => other != settings && other.Pipes.Intersect(pipesInHead).Any());
        if (pump.Curve is null || pump.State.GaugeHead is not { } head || dependsOnOtherPumps)
        {
            return null;
        }

        double VelocityHeadAtUnitFlow(Gauge? gauge) => gauge is null ? 0 : Head.OfVelocity(Bore.Velocity(1, gauge.Diameter), model.Gravity);
        double ofVelocities = settings.Differential is null ? VelocityHeadAtUnitFlow(settings.Discharge) - VelocityHeadAtUnitFlow(settings.Suction) : 0;
        double resistance = ofVelocities + ResistanceOf(model, pump, pipesInHead);
        return CurveEstimate.ByHead(pump, resistance).AddTo(model, $"{pump.Name}'s head curve", head);
    }

    private static Signal[]? AddFromPower(StationModelBuilder model, PumpModel pump)
    {
        if (pump.Curve is not { Power: not null } curve || ShaftPowerOf(model.Graph, pump) is not { } shaft)
        {
            return null;
        }

        Signal atCurveDensity = model.Graph.Derive(shaft, model.Fluid.Density, (watts, density) => watts * curve.Density / density);
        return CurveEstimate.ByPower(pump, isElectrical: pump.State.ShaftPower is null).AddTo(model, $"{pump.Name}'s power curve", atCurveDensity);
    }

    private static Signal? ShaftPowerOf(Graph graph, PumpModel pump)
    {
        if (pump.State is { ShaftPower: null, ElectricalPower: { } electrical } && pump.Settings.MotorEfficiency is { } efficiency)
        {
            return graph.Derive(electrical, watts => efficiency * watts);
        }

        return pump.State.ShaftPower;
    }
}
