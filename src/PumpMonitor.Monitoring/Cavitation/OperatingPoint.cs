using PumpMonitor.Hydraulics;
using PumpMonitor.Monitoring.Duty;
using PumpMonitor.Monitoring.Meters;
using PumpMonitor.Monitoring.Pipes;
using PumpMonitor.Stations.Pipes;

namespace PumpMonitor.Monitoring.Cavitation;

/// <summary>
/// A pump's duty now, and what its flow and NPSH would be at another flow, speed or level. Today's losses are scaled to the other flow,
/// while the other pumps' flows stay as they are.
/// </summary>
internal sealed class OperatingPoint
{
    private readonly PumpCurve curve;
    private readonly NpshLimit limit;
    private readonly bool includesSystem;
    private readonly int suctionPipeCount;

    // The source's pipes come first.
    private readonly PipeState[] pipes;
    private readonly Func<double, double> spareHead;
    private double available;
    private double required;
    private double unlistedSuctionLoss;
    private double head;
    private double staticHead;
    private Trial trial;

    /// <param name="includesSystem">Whether it takes the discharge side too, which <see cref="FlowAt"/> needs.</param>
    public OperatingPoint(StationModelBuilder model, PumpModel pump, Signal flow, NpshLimit limit, bool includesSystem)
    {
        this.limit = limit;
        this.includesSystem = includesSystem;
        curve = pump.Settings.Curve!;
        suctionPipeCount = pump.Settings.Source!.Pipes.Count;
        spareHead = SpareHeadInTrial;

        StationPipe[] stationPipes = [.. includesSystem ? pump.Settings.Pipes : pump.Settings.Source.Pipes];
        pipes = new PipeState[stationPipes.Length];

        Signal ValueOf(string part, ValueDefinition value) => model.Find(part, value)!.Value;
        Signal[] ofSystem = includesSystem ? [ValueOf(pump.Name, DutyValues.Head), pump.State.StaticHead!.Value] : [];
        Inputs =
        [
            ValueOf(pump.Name, NpshValues.Available),
            ValueOf(pump.Name, NpshValues.Required),
            flow,
            pump.State.Speed!.Value,
            pump.Heads.UnlistedSuctionLoss ?? model.Graph.Constant(0),
            .. ofSystem,
            .. stationPipes.SelectMany(pipe => new[]
            {
                ValueOf(pipe.Name, MeasuredValues.Flow), ValueOf(pipe.Name, MeterValues.Reynolds), ValueOf(pipe.Name, PipeValues.HeadLoss),
            }),
        ];
    }

    /// <summary>In the order in which <see cref="Load"/> reads them.</summary>
    public IReadOnlyList<Signal> Inputs { get; }

    public double Flow { get; private set; }

    public double Speed { get; private set; }

    /// <summary>The pump's head over its curve's at this duty.</summary>
    public double PartOfCurveHead => head / curve.HeadAt(Flow, Speed).Value;

    public void Load(ref InputReader input)
    {
        available = input.NextValue();
        required = input.NextValue();
        Flow = input.NextValue();
        Speed = input.NextValue();
        unlistedSuctionLoss = input.NextValue();
        if (includesSystem)
        {
            head = input.NextValue();
            staticHead = input.NextValue();
        }

        for (int i = 0; i < pipes.Length; i++)
        {
            pipes[i] = new PipeState(Flow: input.NextValue(), Reynolds: input.NextValue(), Loss: input.NextValue());
        }
    }

    /// <summary>The metres of NPSH available above the limit, at another flow and speed.</summary>
    public double SpareNpsh(double flow, double speed)
    {
        double addedLoss = AddedLoss(flow, pipes.AsSpan(0, suctionPipeCount), unlistedSuctionLoss);
        return available - addedLoss - limit.For(curve.NpshRequiredAt(flow, speed)!.Value.Value);
    }

    /// <summary>
    /// The flow at another speed and a level lower by so many metres. The pump's curve and the system's are both drawn through today's point.
    /// </summary>
    public double FlowAt(double speed, double fall)
    {
        // A pump that has lost head by cavitating will get it back.
        double partOfCurve = PartOfCurveHead;
        double headScale = available < required ? Math.Max(1, partOfCurve) : partOfCurve;
        if (speed == Speed && fall == 0 && headScale == partOfCurve)
        {
            return Flow;
        }

        double unlistedLoss = head - staticHead;
        foreach (PipeState pipe in pipes)
        {
            unlistedLoss -= pipe.Loss;
        }

        trial = new Trial(speed, fall, headScale, unlistedLoss);
        double maxFlow = 2 * speed * Math.Max(curve.Head.LastX, Flow / Speed);
        Result<double> balanced = Roots.Find(spareHead, 0, maxFlow);
        if (balanced.HasValue)
        {
            return balanced.Value;
        }

        return SpareHeadInTrial(0) > 0 ? maxFlow : 0;
    }

    private double SpareHeadInTrial(double flow) =>
        (trial.HeadScale * curve.HeadAt(flow, trial.Speed).Value) - head - trial.Fall - AddedLoss(flow, pipes, trial.UnlistedLoss);

    // A loss goes with the flow when it is laminar, and otherwise with its square.
    private double AddedLoss(double flow, ReadOnlySpan<PipeState> listedPipes, double unlistedLoss)
    {
        double added = Math.Max(0, unlistedLoss) * ((flow * flow / (Flow * Flow)) - 1);
        foreach (PipeState pipe in listedPipes)
        {
            double ratio = pipe.Flow > 0 ? Math.Max(0, pipe.Flow - Flow + flow) / pipe.Flow : 1;
            double factor = pipe.Reynolds < Friction.LaminarLimit ? ratio : ratio * ratio;
            added += pipe.Loss * (factor - 1);
        }

        return added;
    }

    private readonly record struct PipeState(double Flow, double Reynolds, double Loss);

    /// <summary>What the root finder is trying. It is kept in a field, since a closure would allocate in every sample.</summary>
    private readonly record struct Trial(double Speed, double Fall, double HeadScale, double UnlistedLoss);
}
