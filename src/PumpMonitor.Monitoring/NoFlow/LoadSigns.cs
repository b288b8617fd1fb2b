using PumpMonitor.Monitoring.Usual;
using PumpMonitor.Stations.Pumps;

namespace PumpMonitor.Monitoring.NoFlow;

/// <summary>Reads from a pump's head and load whether it is full. It goes by the curve, and by what is usual or the nameplate.</summary>
internal sealed class LoadSigns
{
    // Heads, as parts of the highest at today's speed. A pump full of air makes almost none.
    // A full one with no flow makes nearly all of it. Where the load shows that the pump is full, only a far lower head means dry.
    private const double AlmostNoHead = 0.15;
    private const double LowHeadDespiteLoad = 0.3;
    private const double LowHead = 0.75;

    // With no curve, the highest head is taken as this many times the usual one.
    private const double UsualRise = 1.2;

    // A dry pump draws less than both of these: a part of the curve's lowest power, and a part of its power at the nominal flow.
    private const double DryPartOfLowestPower = 0.7;
    private const double DryPartOfNominalPower = 0.3;

    // A pump that draws this part of its nominal power is working, whatever its gauges say.
    private const double WorkingPartOfNominalPower = 0.6;

    // Below this relative speed a power meter's own error is as large as a dry pump's power.
    private const double MinSpeedForPower = 0.5;

    private readonly PumpModel pump;
    private readonly Signal density;
    private readonly Signal? power;
    private readonly Accuracy powerAccuracy;
    private readonly double dryPower = double.NaN;
    private readonly double workingPower = double.NaN;

    public LoadSigns(StationModel model, PumpModel pump)
    {
        this.pump = pump;
        density = model.Fluid.Density;
        StationPump settings = pump.Settings;
        bool isPowerMeasured = (settings.ShaftPower ?? settings.Torque ?? settings.ElectricalPower)?.Name is not null;
        if (isPowerMeasured && pump.Curve is { Power: { } powerCurve } curve)
        {
            double nominalPower = powerCurve.At(curve.NominalFlow);
            double lowestPower = Math.Min(powerCurve.At(0), powerCurve.Points.Min(point => point.Y));
            power = pump.State.ShaftPower ?? pump.State.ElectricalPower;
            powerAccuracy = model.Station.SensorOf(settings.ShaftPower ?? settings.ElectricalPower)?.Accuracy ?? default;
            dryPower = Math.Min(DryPartOfLowestPower * lowestPower, DryPartOfNominalPower * nominalPower);
            workingPower = WorkingPartOfNominalPower * nominalPower;
        }
    }

    public Signal? Head => pump.State.GaugeHead;

    public Signal? Load => power ?? pump.Usual.Sources.Load?.Signal;

    public IEnumerable<Signal> Inputs => new[] { Head, Load, power is null ? null : density }.OfType<Signal>();

    /// <summary>At full speed; NaN while it is not known.</summary>
    public double HighestHead => pump.Curve?.HighestHead ?? pump.Settings.Nameplate?.ShutOffHead
        ?? (pump.Usual is { IsLearned: true, Sources.HasOwnHead: true } usual ? UsualRise * usual.Heads.Median : double.NaN);

    /// <summary>Whether a gauge or a load sensor that it has gives no value, so that a sign of running dry may be missing.</summary>
    public bool HasFailedSensor(SignalValues signals) => HasFailed(signals, Head) || HasFailed(signals, Load);

    // A head or a power that is not known is NaN, and so is neither under nor over any limit.
    public LoadEvidence EvidenceIn(SignalValues signals, Reading speed, double meteredPart)
    {
        double head = signals.ValueOf(Head) / (speed.Value * speed.Value * HighestHead);

        // A drive that has slowed unseen draws as little as a dry pump, but still makes a head or a flow.
        if (speed.Has(QualityReasons.StandIn) && (head >= AlmostNoHead || meteredPart > NoFlowDetector.NoFlow))
        {
            return LoadEvidence.Loaded;
        }

        double onCurve = PowerAsOnCurve(signals, speed.Value);
        LoadLevel level = pump.Usual.LevelOfLoad();

        // The loads of an empty pump and of a blocked one lie close together, so a full head at its own gauge overrules them.
        bool makesFullHead = pump.Usual.Sources.HasOwnHead && head > LowHead;

        // So does a meter that shows some flow, where the curve says that the load is no dry pump's.
        bool movesLiquid = meteredPart > NoFlowDetector.NoFlow && onCurve >= dryPower;
        bool drawsDryLoad = onCurve < dryPower || (level == LoadLevel.Empty && !makesFullHead && !movesLiquid);
        bool drawsWorkingLoad = onCurve > workingPower || level == LoadLevel.Working;
        bool makesAlmostNoHead = head < AlmostNoHead;
        if (drawsDryLoad && makesAlmostNoHead)
        {
            return LoadEvidence.Unloaded;
        }

        if (drawsDryLoad || (makesAlmostNoHead && !drawsWorkingLoad))
        {
            return LoadEvidence.ProbablyUnloaded;
        }

        bool doesLoadTell = !double.IsNaN(onCurve) || (level != LoadLevel.Unknown && pump.Usual.HasUsualLoad);
        return head < (doesLoadTell ? LowHeadDespiteLoad : LowHead) ? LoadEvidence.LowHead : LoadEvidence.Loaded;
    }

    private static bool HasFailed(SignalValues signals, Signal? sensor) => sensor is { } signal && !signals[signal].IsUsable;

    /// <summary>The most that the pump can be drawing, given its sensor's error, at the curve's speed and density. NaN when it tells nothing.</summary>
    private double PowerAsOnCurve(SignalValues signals, double speed)
    {
        if (power is null || speed < MinSpeedForPower)
        {
            return double.NaN;
        }

        double reading = signals.ValueOf(power);
        return (reading + powerAccuracy.At(reading)) / (speed * speed * speed) * pump.Curve!.Density / signals[density].Value;
    }
}
