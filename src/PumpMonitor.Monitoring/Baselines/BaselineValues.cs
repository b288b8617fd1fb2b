using PumpMonitor.Monitoring.Cavitation;
using PumpMonitor.Monitoring.Pipes;
using PumpMonitor.Monitoring.SteadyState;
using PumpMonitor.Stations.Pipes;

namespace PumpMonitor.Monitoring.Baselines;

/// <summary>What has changed since the baseline, at the same flow and speed. They tell a fault of the pump from one of its system.</summary>
public static class BaselineValues
{
    private const string Topic = "Since the baseline";
    private const string DeficitChart = "Deficit since the baseline";
    private const string LossChart = "Extra loss since the baseline";
    private const string Since = "since the [baseline](diagnosis.md#pump-or-system)";

    // A measured loss must be this many times its sensor's error to be judged.
    private const double MinTimesTheError = 3;

    public static ValueGroup Group { get; } = new();

    public static ValueDefinition HeadDeficit { get; } = Group.Add(new("head_deficit_pct", ValueUnit.Percent)
    {
        Label = "head deficit",
        Help = $"The head that it has lost {Since}",
        Decimals = 1,
        Metric = "head_deficit_ratio",
        Prominence = Prominence.Diagnostic,
        Topic = Topic,
        Trend = new(DeficitChart, "Head"),
    });

    public static ValueDefinition EfficiencyDeficit { get; } = Group.Add(new("efficiency_deficit_pct", ValueUnit.Percent)
    {
        Label = "efficiency deficit",
        Help = $"The part of its efficiency that it has lost {Since}",
        Decimals = 1,
        Metric = "efficiency_deficit_ratio",
        Prominence = Prominence.Diagnostic,
        Topic = Topic,
        Trend = new(DeficitChart, "Efficiency"),
    });

    public static ValueDefinition UnexplainedLoss { get; } = Group.Add(new("unexplained_loss_m", ValueUnit.Metres)
    {
        Label = "unexplained loss",
        Help = $"With no discharge gauge: the head that has gone missing, in the pump or its pipes, {Since}",
        Decimals = 1,
        Metric = "unexplained_loss_meters",
        Prominence = Prominence.Diagnostic,
        Topic = Topic,
        Trend = new(LossChart, "Unexplained"),
    });

    public static ValueDefinition ExtraSuctionLoss { get; } = Group.Add(new("extra_suction_loss_m", ValueUnit.Metres)
    {
        Label = "extra suction loss",
        Help = $"What the suction side has come to lose {Since}",
        Metric = "extra_suction_loss_meters",
        Prominence = Prominence.Diagnostic,
        Topic = Topic,
        Trend = new(LossChart, "Suction"),
    });

    public static ValueDefinition ExtraDischargeLoss { get; } = Group.Add(new("extra_discharge_loss_m", ValueUnit.Metres)
    {
        Label = "extra discharge loss",
        Help = $"What the discharge side has come to lose {Since}",
        Decimals = 1,
        Metric = "extra_discharge_loss_meters",
        Prominence = Prominence.Diagnostic,
        Topic = Topic,
        Trend = new(LossChart, "Discharge"),
    });

    public static ValueDefinition ExtraLoss { get; } = Group.Add(new("extra_loss_pct", ValueUnit.Percent)
    {
        Label = "extra loss",
        Help = $"How much the measured loss has grown {Since}",
        Parts = [PartKind.Pipe],
        Decimals = 0,
        Metric = "extra_loss_ratio",
        Prominence = Prominence.Diagnostic,
        Trend = new("Pipes’ extra loss since the baseline", "Measured"),
    });

    internal static void AddTo(StationModelBuilder model, PumpModel pump, MarginLoss? marginLoss)
    {
        if (pump.Flow is not null)
        {
            model.Add(new PumpComparisons(model, pump).AddAll(marginLoss));
        }
    }

    internal static void AddTo(StationModelBuilder model, StationPipe pipe)
    {
        if (MeasuredFlowOf(model, pipe) is not { } flow
            || model.Find(pipe.Name, PipeValues.MeasuredHeadLoss) is not { } measured
            || model.SignalsOf(pipe).Loss is not { } modelled)
        {
            return;
        }

        Graph graph = model.Graph;
        IEnumerable<Signal> pumpsOnIt = model.Pumps.Where(pump => pump.Settings.Pipes.Contains(pipe)).Select(pump => pump.State.Running);
        SteadyStateDetector steadiness = new(graph, pipe.Name, [flow], speed: null, pumpsOnIt);

        Reading tooLittle = Reading.Idle($"{pipe.Name} carries too little flow to be judged");
        double minDifferential = MinTimesTheError * model.Station.SensorOf(pipe.Differential)?.Accuracy?.Fixed ?? 0;
        Signal isSound = graph.Discrete(graph.Derive(modelled, model.SignalOf(pipe.Differential!), (loss, differential) =>
            loss > 0 && differential > minDifferential ? 1 : tooLittle));

        ObservedSignals observed = new(measured, flow, Speed: graph.Constant(1), modelled);
        Comparison comparison = new(model, pipe.Name, ExtraLoss, observed, steadiness.WhileSteady(graph, isSound), BaselineCorrection.PipeLoss);
        model.Add(new MonitoredPart(pipe.Name, steadiness, isSound, [comparison], MarginLoss: null));
    }

    private static Signal? MeasuredFlowOf(StationModelBuilder model, StationPipe pipe)
    {
        if (pipe.Flow is null)
        {
            return model.SignalsOf(pipe).MeasuredFlowOfPumps;
        }

        PumpModel? namedPump = model.Pumps.FirstOrDefault(pump => pump.Name == pipe.Flow.Name);
        return namedPump is null ? model.Find(pipe.Flow) : namedPump.State.MeasuredFlow;
    }
}
