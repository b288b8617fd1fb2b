using PumpMonitor.Hydraulics;
using PumpMonitor.Monitoring.Fluids;
using PumpMonitor.Monitoring.Pipes;
using PumpMonitor.Stations.Pipes;
using PumpMonitor.Stations.Pumps;

namespace PumpMonitor.Monitoring.Cavitation;

/// <summary>Splits the NPSH margin that a pump has lost since a reference moment into level, suction losses, temperature and flow.</summary>
internal sealed class MarginLoss
{
    private readonly Signal[] inputs;
    private readonly Reading[] reference;
    private readonly Pipe[] pipes;
    private readonly double gravity;
    private readonly Reading noReference;
    private bool hasReference;

    public MarginLoss(StationModelBuilder model, PumpModel pump)
    {
        Graph graph = model.Graph;
        StationPump settings = pump.Settings;
        gravity = model.Gravity;
        KnowsSource = settings.Suction is null || pump.Heads.UnlistedSuctionLoss is not null;
        StationPipe[] suctionPipes = KnowsSource ? [.. settings.Source!.Pipes] : [];
        pipes = [.. suctionPipes.Select(pipe => pipe.Pipe)];

        // These are in the order in which a Moment reads them.
        inputs =
        [
            model.Find(pump.Name, NpshValues.Available)!.Value,
            model.Find(pump.Name, NpshValues.Required)!.Value,
            pump.Flow!.Working,
            model.Fluid.Density,
            model.Fluid.Viscosity,
            pump.VapourPressure!.Value,
            model.Absolute(KnowsSource ? settings.Source!.Pressure : settings.Suction!.Pressure),
            KnowsSource ? model.SignalOf(settings.Source!.Level) : graph.Constant(0),

            // This is an input and not a constant, so that the graph never takes the result for a constant.
            pump.Heads.UnlistedSuctionLoss ?? graph.Input(0),
            PipeValues.TotalLoss(model, suctionPipes)!.Value,
            .. suctionPipes.Select(pipe => model.Find(pipe.Name, MeasuredValues.Flow)!.Value),
        ];
        reference = new Reading[inputs.Length];
        noReference = Reading.Idle($"{pump.Name} has not yet run steadily with NPSH to spare");

        Signal[] shares = graph.Derive(inputs, outputCount: 4, Calculate);
        ToLevel = shares[0];
        ToSuction = shares[1];
        ToTemperature = shares[2];
        ToFlow = shares[3];
    }

    /// <summary>False with a suction gauge alone, which cannot tell a lower level from a greater loss.</summary>
    public bool KnowsSource { get; }

    public Signal ToLevel { get; }

    public Signal ToSuction { get; }

    public Signal ToTemperature { get; }

    public Signal ToFlow { get; }

    public IReadOnlyList<Signal> Inputs => inputs;

    public void ForgetReference() => hasReference = false;

    /// <summary>Takes this moment as the reference, unless there is one already or a value is missing.</summary>
    public void OfferReference(SignalValues signals)
    {
        if (hasReference)
        {
            return;
        }

        for (int i = 0; i < inputs.Length; i++)
        {
            reference[i] = signals[inputs[i]];
        }

        Reading quality = Reading.Worst(reference);
        hasReference = quality.IsUsable && !quality.Has(QualityReasons.StandIn | QualityReasons.UpperBound) && new Moment(reference, pipes.Length).Flow > 0;
    }

    private void Calculate(ReadOnlySpan<Reading> current, Span<Reading> shares)
    {
        if (!hasReference)
        {
            shares.Fill(noReference);
            return;
        }

        Moment then = new(reference, pipes.Length);
        Moment now = new(current, pipes.Length);
        double toLevel = KnowsSource ? then.Level - now.Level + Head.OfPressure(then.Pressure - now.Pressure, now.Density, gravity) : 0;

        // The pipes' loss is first moved to today's flow, and then to today's fluid.
        double lossAtNewFlow = LossOf(now.PipeFlows, new Fluid(then.Density, then.Viscosity));
        double aboveVapourThen = Head.OfPressure(then.Pressure - then.VapourPressure, then.Density, gravity);
        double aboveVapourNow = Head.OfPressure(then.Pressure - now.VapourPressure, now.Density, gravity);
        double toTemperature = aboveVapourThen - aboveVapourNow + now.ListedLoss - lossAtNewFlow;

        double flowRatio = now.Flow / then.Flow;
        double addedUnlistedLoss = then.UnlistedLoss * ((flowRatio * flowRatio) - 1);
        double toFlow = now.Required - then.Required + lossAtNewFlow - then.ListedLoss + addedUnlistedLoss;

        // Whatever the other three do not explain is a loss on the suction side.
        double whole = then.Available - then.Required - (now.Available - now.Required);
        shares[0] = toLevel;
        shares[1] = whole - toLevel - toTemperature - toFlow;
        shares[2] = toTemperature;
        shares[3] = toFlow;
    }

    private double LossOf(ReadOnlySpan<Reading> flows, Fluid fluid)
    {
        double loss = 0;
        for (int i = 0; i < pipes.Length; i++)
        {
            loss += pipes[i].AtFlow(flows[i].Value, fluid, gravity).HeadLoss;
        }

        return loss;
    }

    /// <summary>The suction side at one moment.</summary>
    private readonly ref struct Moment
    {
        public Moment(ReadOnlySpan<Reading> inputs, int pipeCount)
        {
            InputReader input = new(inputs);
            Available = input.NextValue();
            Required = input.NextValue();
            Flow = input.NextValue();
            Density = input.NextValue();
            Viscosity = input.NextValue();
            VapourPressure = input.NextValue();
            Pressure = input.NextValue();
            Level = input.NextValue();
            UnlistedLoss = input.NextValue();
            ListedLoss = input.NextValue();
            PipeFlows = input.Next(pipeCount);
        }

        public double Available { get; }

        public double Required { get; }

        public double Flow { get; }

        public double Density { get; }

        public double Viscosity { get; }

        public double VapourPressure { get; }

        /// <summary>Absolute: on the source's surface, or else at the suction gauge.</summary>
        public double Pressure { get; }

        public double Level { get; }

        public double UnlistedLoss { get; }

        public double ListedLoss { get; }

        public ReadOnlySpan<Reading> PipeFlows { get; }
    }
}
