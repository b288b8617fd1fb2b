using PumpMonitor.Monitoring.Duty;
using PumpMonitor.Monitoring.FlowEstimation;
using PumpMonitor.Stations.Pumps;

namespace PumpMonitor.Monitoring.NoFlow;

/// <summary>Turns a pump's readings into the evidence for <see cref="NoFlowDecision"/>.</summary>
internal sealed class NoFlowDetector
{
    // Flows, as parts of the nominal flow at today's speed. An estimate cannot come as close to zero as a meter.
    private const double NoFlow = 0.1;
    private const double LowFlow = 0.4;
    private const double FlowDeadband = 0.05;

    // Heads, as parts of the curve's highest at today's speed. A pump full of air makes almost none.
    // A full one with no flow makes nearly all of it. Where the power shows that the pump is loaded, only a far lower head means dry.
    private const double AlmostNoHead = 0.15;
    private const double LowHeadDespitePower = 0.3;
    private const double LowHead = 0.75;

    // A dry pump draws less than both of these: a part of the curve's lowest power, and a part of its power at the nominal flow.
    private const double DryPartOfLowestPower = 0.7;
    private const double DryPartOfNominalPower = 0.3;

    // A pump that draws this part of its nominal power is working, whatever its gauges say.
    private const double WorkingPartOfNominalPower = 0.6;

    // Below this relative speed a power meter's own error is as large as a dry pump's power.
    private const double MinSpeedForPower = 0.5;

    private readonly NoFlowCause cause = new();
    private readonly Signal density;
    private readonly Accuracy powerAccuracy;
    private readonly double dryPower = double.NaN;
    private readonly double workingPower = double.NaN;

    private NoFlowDetector(StationModel model, PumpModel pump, CurveFacts curve)
    {
        Pump = pump;
        Curve = curve;
        Speed = pump.State.Speed!.Value;
        density = model.Fluid.Density;

        StationPump settings = pump.Settings;
        bool isPowerMeasured = (settings.ShaftPower ?? settings.Torque ?? settings.ElectricalPower)?.Name is not null;
        if (isPowerMeasured && curve.Power is { } powerCurve)
        {
            double nominalPower = powerCurve.At(curve.NominalFlow);
            double lowestPower = Math.Min(powerCurve.At(0), powerCurve.Points.Min(point => point.Y));
            Power = pump.State.ShaftPower ?? pump.State.ElectricalPower;
            powerAccuracy = model.Station.SensorOf(settings.ShaftPower ?? settings.ElectricalPower)?.Accuracy ?? default;
            dryPower = Math.Min(DryPartOfLowestPower * lowestPower, DryPartOfNominalPower * nominalPower);
            workingPower = WorkingPartOfNominalPower * nominalPower;
        }
    }

    public PumpModel Pump { get; }

    public CurveFacts Curve { get; }

    public Signal Speed { get; }

    public Signal? MeteredFlow => Pump.State.MeasuredFlow;

    public Signal? Head => Pump.State.GaugeHead;

    /// <summary>Null unless it is measured and the curve has a power to hold it against.</summary>
    public Signal? Power { get; }

    public IEnumerable<Signal> Inputs =>
        new[] { Pump.Flow?.Working, Pump.Flow?.Min, Pump.Flow?.Max, MeteredFlow, Head, Power, Speed, density }.OfType<Signal>();

    /// <returns>Null without a curve, or when the pump is only assumed to run, since it would then seem to have no flow at every stop.</returns>
    public static NoFlowDetector? Create(StationModel model, PumpModel pump)
    {
        return pump.State.CanTellRunning && pump.Curve is { } curve ? new NoFlowDetector(model, pump, curve) : null;
    }

    /// <summary>It must be called once for every sample.</summary>
    public PumpCondition ConditionIn(SignalValues signals, TimeSpan interval) => cause.Follow(ConditionOfSample(signals), interval);

    private PumpCondition ConditionOfSample(SignalValues signals)
    {
        if (!signals[Speed].IsUsable)
        {
            return PumpCondition.Unknown;
        }

        double speed = signals[Speed].Value;
        if (speed < CurveEstimate.MinSpeed)
        {
            return PumpCondition.Creeping;
        }

        bool loadSensorHasFailed = HasFailed(signals, Head) || HasFailed(signals, Power);
        return NoFlowDecision.ConditionOf(new NoFlowEvidence(FlowEvidenceIn(signals, speed), LoadEvidenceIn(signals, speed), loadSensorHasFailed));
    }

    private static bool HasFailed(SignalValues signals, Signal? sensor) => sensor is { } signal && !signals[signal].IsUsable;

    // A head or a power that is not known is NaN, and so is neither under nor over any limit.
    private LoadEvidence LoadEvidenceIn(SignalValues signals, double speed)
    {
        double head = signals.ValueOf(Head) / (speed * speed * Curve.HighestHead);
        double power = PowerAsOnCurve(signals, speed);

        // A drive that has slowed unseen draws as little as a dry pump, but still makes a head.
        bool mayHaveSlowed = signals[Speed].Has(QualityReasons.StandIn) && (head >= AlmostNoHead || signals.ValueOf(MeteredFlow) > NoFlow * Curve.NominalFlow);
        if (mayHaveSlowed)
        {
            return LoadEvidence.Loaded;
        }

        bool drawsDryPower = power < dryPower;
        bool drawsWorkingPower = power > workingPower;
        bool makesAlmostNoHead = head < AlmostNoHead;
        if (drawsDryPower && makesAlmostNoHead)
        {
            return LoadEvidence.Unloaded;
        }

        if (drawsDryPower || (makesAlmostNoHead && !drawsWorkingPower))
        {
            return LoadEvidence.ProbablyUnloaded;
        }

        double lowHead = double.IsNaN(power) ? LowHead : LowHeadDespitePower;
        return head < lowHead ? LoadEvidence.LowHead : LoadEvidence.Loaded;
    }

    /// <summary>The most that the pump can be drawing, given its sensor's error, at the curve's speed and density. NaN when it tells nothing.</summary>
    private double PowerAsOnCurve(SignalValues signals, double speed)
    {
        if (speed < MinSpeedForPower)
        {
            return double.NaN;
        }

        double reading = signals.ValueOf(Power);
        return (reading + powerAccuracy.At(reading)) / (speed * speed * speed) * Curve.Density / signals[density].Value;
    }

    private FlowEvidence FlowEvidenceIn(SignalValues signals, double speed)
    {
        double nominalFlow = speed * Curve.NominalFlow;
        return (signals.ValueOf(MeteredFlow) / nominalFlow) switch
        {
            < NoFlow => FlowEvidence.MeteredNone,
            < NoFlow + FlowDeadband => FlowEvidence.MeteredAlmostNone,
            < LowFlow => FlowEvidence.MeteredLow,
            >= LowFlow => FlowEvidence.MeteredAmple,
            _ => EstimatedEvidenceIn(signals, nominalFlow),
        };
    }

    private FlowEvidence EstimatedEvidenceIn(SignalValues signals, double nominalFlow)
    {
        if (Pump.Flow?.RangeIn(signals) is not { Centre.IsUsable: true } range)
        {
            return MeteredFlow is null ? FlowEvidence.NotKnown : FlowEvidence.MeterFailed;
        }

        double max = range.Max / nominalFlow;
        if (max < NoFlow + FlowDeadband)
        {
            return FlowEvidence.EstimatedNone;
        }

        // What a meter has raised, only an estimate that excludes no flow may clear.
        bool reachesNoFlow = range.Min / nominalFlow < NoFlow + FlowDeadband;
        if (reachesNoFlow && MeteredFlow is { } meter && signals[meter].Has(QualityReasons.SensorFault | QualityReasons.MeterFault))
        {
            return FlowEvidence.MeterFailed;
        }

        return reachesNoFlow && max < LowFlow + FlowDeadband ? FlowEvidence.EstimatedAlmostNone : FlowEvidence.EstimatedSome;
    }
}
