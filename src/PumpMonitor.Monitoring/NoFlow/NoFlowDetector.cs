using PumpMonitor.Monitoring.FlowEstimation;
using PumpMonitor.Monitoring.Usual;

namespace PumpMonitor.Monitoring.NoFlow;

/// <summary>Turns a pump's readings into the evidence for <see cref="NoFlowDecision"/>.</summary>
internal sealed class NoFlowDetector
{
    // Flows, as parts of the nominal flow at today's speed. An estimate cannot come as close to zero as a meter.
    public const double NoFlow = 0.1;
    private const double LowFlow = 0.4;
    private const double FlowDeadband = 0.05;

    // A light load at this many times the highest usual head is a pump at its shut-off.
    private const double ShutOffOverUsualHead = 1.08;

    private readonly NoFlowCause cause = new();
    private readonly Signal? speed;

    private NoFlowDetector(StationModel model, PumpModel pump)
    {
        Pump = pump;
        Signs = new LoadSigns(model, pump);
        speed = pump.State.Speed ?? pump.Usual.Sources.Speed;
    }

    public PumpModel Pump { get; }

    public LoadSigns Signs { get; }

    public Signal? MeteredFlow => Pump.State.MeasuredFlow;

    /// <summary>Whether anything could show that the pump is empty.</summary>
    public bool CanTellDry => (Signs.Head ?? Signs.Load) is not null || Pump.InWell is not null;

    /// <summary>Whether anything could show that a full pump delivers nothing.</summary>
    public bool CanTellBlocked => (Pump.Flow is not null && (!double.IsNaN(NominalFlow) || Pump.Runs.CanStop))
        || Pump.InWell is not null
        || (Signs.Load is not null && (Pump.Tank is not null || Pump.Usual.Sources.HasOwnHead));

    /// <summary>At full speed: the curve's, the nameplate's or the usual one. NaN while it is not known.</summary>
    public double NominalFlow =>
        Pump.Curve?.NominalFlow ?? Pump.Settings.Nameplate?.Flow ?? (Pump.Usual is { IsLearned: true, Cycles: true } usual ? usual.Flows.Median : double.NaN);

    public IEnumerable<Signal> Inputs => Signs.Inputs.Concat(
        new[] { Pump.Flow?.Working, Pump.Flow?.Min, Pump.Flow?.Max, MeteredFlow, speed, Pump.InWell?.Well.LevelSignal, Pump.Tank?.PressureSignal }.OfType<Signal>());

    /// <returns>Null when the pump is only assumed to run, since it would then seem to have no flow at every stop.</returns>
    public static NoFlowDetector? Create(StationModel model, PumpModel pump) => pump.State.CanTellRunning ? new NoFlowDetector(model, pump) : null;

    public Reading SpeedIn(SignalValues signals) => speed is { } signal ? signals[signal] : 1;

    /// <summary>It must be called once for every sample.</summary>
    public PumpCondition ConditionIn(SignalValues signals, TimeSpan interval) => cause.Follow(ConditionOfSample(signals), interval);

    private PumpCondition ConditionOfSample(SignalValues signals)
    {
        Reading n = SpeedIn(signals);
        if (!n.IsUsable)
        {
            return PumpCondition.Unknown;
        }

        if (n.Value < CurveEstimate.MinSpeed || Pump.Usual.LevelOfLoad() == LoadLevel.Off)
        {
            return PumpCondition.Creeping;
        }

        double nominalFlow = n.Value * NominalFlow;
        double meteredPart = signals.ValueOf(MeteredFlow) / nominalFlow;
        FlowEvidence flow = meteredPart switch
        {
            < NoFlow => FlowEvidence.MeteredNone,
            < NoFlow + FlowDeadband => FlowEvidence.MeteredAlmostNone,
            < LowFlow => FlowEvidence.MeteredLow,
            >= LowFlow => FlowEvidence.MeteredAmple,
            _ => EstimatedEvidenceIn(signals, nominalFlow),
        };
        LoadEvidence load = Signs.EvidenceIn(signals, n, meteredPart);
        return NoFlowDecision.ConditionOf(new NoFlowEvidence(flow, load, VerdictOfInstallation(), Signs.HasFailedSensor(signals)));
    }

    private PumpCondition VerdictOfInstallation()
    {
        if (Pump.InWell is { } inWell)
        {
            return double.IsNaN(inWell.Well.Level) ? PumpCondition.Unknown : inWell.Verdict;
        }

        UsualDuty usual = Pump.Usual;
        if (Pump.Tank is { } tank)
        {
            return tank.VerdictOn(usual);
        }

        if (!usual.Sources.HasOwnHead || !usual.IsComparable || !usual.HasUsualLoad)
        {
            return PumpCondition.Unknown;
        }

        if (usual.LevelOfLoad().IsLightOrEmpty())
        {
            return usual.Now.Head > ShutOffOverUsualHead * usual.Heads.High ? PumpCondition.Blocked : PumpCondition.Unknown;
        }

        return usual.LevelOfLoad() == LoadLevel.Working ? PumpCondition.Delivering : PumpCondition.Unknown;
    }

    private FlowEvidence EstimatedEvidenceIn(SignalValues signals, double nominalFlow)
    {
        bool hasMeterFailed = MeteredFlow is { } meter && signals[meter].Has(QualityReasons.SensorFault | QualityReasons.MeterFault);
        bool hasSpeedFailed = SpeedIn(signals).Has(QualityReasons.StandIn);
        if (Pump.Flow?.RangeIn(signals) is not { Centre.IsUsable: true } range || double.IsNaN(nominalFlow))
        {
            return hasMeterFailed || hasSpeedFailed ? FlowEvidence.SensorFailed : FlowEvidence.NotKnown;
        }

        double max = range.Max / nominalFlow;
        if (max < NoFlow + FlowDeadband)
        {
            return FlowEvidence.EstimatedNone;
        }

        // What a meter has raised, only an estimate that excludes no flow may clear. At an unseen speed, none excludes it.
        bool reachesNoFlow = range.Min / nominalFlow < NoFlow + FlowDeadband;
        if ((reachesNoFlow && hasMeterFailed) || hasSpeedFailed)
        {
            return FlowEvidence.SensorFailed;
        }

        return reachesNoFlow && max < LowFlow + FlowDeadband ? FlowEvidence.EstimatedAlmostNone : FlowEvidence.EstimatedSome;
    }
}
