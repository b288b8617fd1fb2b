using PumpMonitor.Monitoring.Duty;
using PumpMonitor.Monitoring.FlowEstimation;
using PumpMonitor.Monitoring.Usual;
using PumpMonitor.Stations.Text;

namespace PumpMonitor.Monitoring.NoFlow;

/// <summary>What both no-flow alarms tell an operator of the pump's readings.</summary>
internal sealed class NoFlowReport(StationModel model, NoFlowDetector detector)
{
    private readonly PumpModel pump = detector.Pump;

    private readonly Signal[] curveEstimates =
    [
        .. new[] { EstimateValues.FlowFromHead, EstimateValues.FlowFromPower }.Select(value => model.Find(detector.Pump.Name, value)).OfType<Signal>(),
    ];

    public IEnumerable<Signal> Inputs => curveEstimates;

    public bool IsMetered(SignalValues signals) => !double.IsNaN(signals.ValueOf(detector.MeteredFlow));

    /// <summary>The highest head that the pump can make at today's speed; NaN when that is not known.</summary>
    public double HighestHead(SignalValues signals) => Math.Pow(detector.SpeedIn(signals).Value, 2) * detector.Signs.HighestHead;

    /// <summary>As in ": its flow is 0 m³/h and it draws 1.2 kW". It is empty when there is nothing to tell.</summary>
    public string DescribeReadings(SignalValues signals, DisplayUnits units)
    {
        string? load = pump.Usual.LevelOfLoad() == LoadLevel.Working ? null : pump.Usual.DescribeLoad(signals, units);
        string?[] all = [DescribeMeter(signals, units), DescribeHead(signals, units), load, DescribeVessel(units)];
        List<string> readings = [.. all.OfType<string>()];
        if (readings.Count == 0 && pump.Flow is { } flow && signals[flow.Working].IsUsable)
        {
            readings.Add($"it delivers {flow.Describe(signals, units)}");
        }

        return readings.Count == 0 ? "" : $": {Words.List(readings, "and")}";
    }

    /// <summary>Adds a warning when every estimate from the curve says that the pump delivers well, although its meter does not.</summary>
    public AlarmMessage WithDoubtAboutMeter(AlarmMessage message, SignalValues signals, DisplayUnits units)
    {
        double lowestEstimate = curveEstimates.Select(estimate => signals[estimate].Value).Aggregate(double.NaN, double.MinNumber);
        double halfNominalFlow = detector.SpeedIn(signals).Value * detector.NominalFlow / 2;
        return IsMetered(signals) && lowestEstimate > halfNominalFlow
            ? message.Append($"By its curve it delivers about {units.Flow(lowestEstimate)}, though, so the flow meter may have failed.")
            : message;
    }

    public IEnumerable<AlarmValue> Values(SignalValues signals)
    {
        AlarmValue[] all =
        [
            new(MeasuredValues.Flow, signals.ValueOf(detector.MeteredFlow)),
            new(DutyValues.Head, signals.ValueOf(detector.Signs.Head)),
            new(pump.Usual.Sources.Load?.Definition ?? MeasuredValues.Power, signals.ValueOf(detector.Signs.Load)),
        ];
        return all.Where(value => !double.IsNaN(value.Si));
    }

    private string? DescribeMeter(SignalValues signals, DisplayUnits units) =>
        IsMetered(signals) ? $"its flow is {units.Flow(signals.ValueOf(detector.MeteredFlow))}" : null;

    private string? DescribeHead(SignalValues signals, DisplayUnits units)
    {
        double head = signals.ValueOf(detector.Signs.Head);
        if (double.IsNaN(head))
        {
            return null;
        }

        return pump.Curve is null ? $"its head is {units.Head(head)}" : $"its head is {units.Head(head)} where its curve reaches {units.Head(HighestHead(signals))}";
    }

    private string? DescribeVessel(DisplayUnits units)
    {
        if (pump.Tank is { } tank && !double.IsNaN(tank.Pressure))
        {
            return $"{tank.Part} stays at {units.Pressure(tank.Pressure)}";
        }

        if (pump.InWell is not { Well: var well } inWell || double.IsNaN(well.Level))
        {
            return null;
        }

        return inWell.Verdict switch
        {
            PumpCondition.Blocked => "the level goes on rising",
            PumpCondition.Dry => $"the level is down to {units.Head(well.Level, "F2")}, where it usually stops at {units.Head(well.Usual.StopLevel, "F2")}",
            _ => null,
        };
    }
}
