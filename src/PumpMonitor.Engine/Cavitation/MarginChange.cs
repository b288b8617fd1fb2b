using PumpMonitor.Engine.Frames;
using PumpMonitor.Engine.Physics;
using PumpMonitor.Engine.Signals;
using PumpMonitor.Hydraulics;
using PumpMonitor.Stations.Pipes;
using PumpMonitor.Stations.Pumps;

namespace PumpMonitor.Engine.Cavitation;

/// <summary>Splits the NPSH margin that a pump has lost since a sound moment into level, suction losses, temperature and flow. The parts add up.</summary>
internal sealed class MarginChange
{
    // The inputs. The flow in each of the source's pipes follows them.
    private const int Available = 0, Required = 1, Flow = 2, Density = 3, Viscosity = 4, Vapour = 5, Pressure = 6, Level = 7, Unlisted = 8, Listed = 9;
    private const int Pipes = 10;

    private readonly Signal[] inputs;
    private readonly Reading[] then;
    private readonly Pipe[] pipes;
    private readonly double gravity;
    private readonly bool hasSource;
    private readonly Reading noReference;

    /// <param name="trustedFlow">Bad while the flow is too rough to blame it, or the losses that it causes.</param>
    /// <param name="unlistedLoss">Null unless the pump has both a source and a suction gauge.</param>
    public MarginChange(StationModel model, StationPump pump, Signal flow, Signal trustedFlow, Signal? unlistedLoss)
    {
        Graph graph = model.Graph;
        (gravity, hasSource) = (model.Gravity, pump.Suction is null || unlistedLoss is not null);
        StationPipe[] listed = hasSource ? [.. pump.Source!.Pipes] : [];
        pipes = [.. listed.Select(pipe => pipe.Pipe)];
        inputs =
        [
            model.Find(pump.Name, Keys.NpshAvailable)!.Value, model.Find(pump.Name, Keys.NpshRequired)!.Value, flow,
            model.Fluid.Density, model.Fluid.Viscosity, model.Fluid.VapourPressure!.Value,
            model.Absolute(hasSource ? pump.Source!.Pressure : pump.Suction!.Pressure),
            hasSource ? model.Of(pump.Source!.Level) : graph.Constant(0),

            // An input, so that the graph does not take the result for a constant.
            unlistedLoss ?? graph.Input(0),
            graph.Sum(listed.Select(pipe => model.PipeLosses[pipe.Name]!.Value)),
            .. listed.Select(pipe => model.Find(pipe.Name, Keys.Flow)!.Value),
        ];
        then = new Reading[inputs.Length];
        noReference = Reading.Idle($"{pump.Name} has not yet run steadily with NPSH to spare");
        Signal[] lost = graph.Derive(inputs, 4, Calculate);
        Signal IfTrusted(Signal share) => trustedFlow == flow ? share : graph.Derive(share, trustedFlow, (metres, _) => metres);
        model.Publish(pump.Name, Keys.LostToLevel, hasSource ? lost[0] : null);
        model.Publish(pump.Name, Keys.LostToSuction, pump.Suction is null ? null : IfTrusted(lost[1]));
        model.Publish(pump.Name, Keys.LostToTemperature, graph.ConstantOf(model.Fluid.VapourPressure.Value) is null ? lost[2] : null);
        model.Publish(pump.Name, Keys.LostToFlow, IfTrusted(lost[3]));
    }

    public IReadOnlyList<Signal> Inputs => inputs;

    public bool HasReference { get; private set; }

    public void Forget() => HasReference = false;

    /// <summary>Takes this moment as the reference, unless it has one or a value is missing.</summary>
    public void Remember(Reading[] signals)
    {
        if (!HasReference)
        {
            for (int i = 0; i < inputs.Length; i++)
            {
                then[i] = signals[inputs[i].Index];
            }

            HasReference = Reading.Worst(then).IsUsable && then[Flow].Value > 0;
        }
    }

    private void Calculate(ReadOnlySpan<Reading> now, Span<Reading> lost)
    {
        if (!HasReference)
        {
            lost.Fill(noReference);
            return;
        }

        double pressure = then[Pressure].Value;
        double level = hasSource ? then[Level].Value - now[Level].Value + Head.OfPressure(pressure - now[Pressure].Value, now[Density].Value, gravity) : 0;

        // The pipes' loss is first moved to today's flow, and then to today's fluid.
        double lossAtNewFlow = LossOf(now, then), ratio = now[Flow].Value / then[Flow].Value;
        double temperature = Head.OfPressure(pressure - then[Vapour].Value, then[Density].Value, gravity)
            - Head.OfPressure(pressure - now[Vapour].Value, now[Density].Value, gravity) + now[Listed].Value - lossAtNewFlow;
        double flow = now[Required].Value - then[Required].Value + lossAtNewFlow - then[Listed].Value + (then[Unlisted].Value * ((ratio * ratio) - 1));
        double whole = then[Available].Value - then[Required].Value - (now[Available].Value - now[Required].Value);
        (lost[0], lost[1], lost[2], lost[3]) = (level, whole - level - temperature - flow, temperature, flow);
    }

    private double LossOf(ReadOnlySpan<Reading> flows, ReadOnlySpan<Reading> fluid)
    {
        double loss = 0;
        for (int i = 0; i < pipes.Length; i++)
        {
            loss += pipes[i].AtFlow(flows[Pipes + i].Value, new Fluid(fluid[Density].Value, fluid[Viscosity].Value), gravity).HeadLoss;
        }

        return loss;
    }
}
