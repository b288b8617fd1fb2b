using PumpMonitor.Monitoring.Duty;
using PumpMonitor.Monitoring.FlowEstimation;
using PumpMonitor.Stations.Text;

namespace PumpMonitor.Monitoring.NoFlow;

/// <summary>What both no-flow alarms tell an operator of the pump's readings.</summary>
internal sealed class NoFlowReport(StationModel model, NoFlowDetector detector)
{
    private readonly Signal[] curveEstimates =
    [
        .. new[] { EstimateValues.FlowFromHead, EstimateValues.FlowFromPower }.Select(value => model.Find(detector.Pump.Name, value)).OfType<Signal>(),
    ];

    public IEnumerable<Signal> Inputs => curveEstimates;

    public bool IsMetered(SignalValues signals) => !double.IsNaN(signals.ValueOf(detector.MeteredFlow));

    /// <summary>The highest head of the pump's curve at today's speed.</summary>
    public double HighestHead(SignalValues signals)
    {
        double speed = signals[detector.Speed].Value;
        return speed * speed * detector.Curve.HighestHead;
    }

    /// <summary>As in "its flow is 0 m³/h and it draws 1.2 kW".</summary>
    public string DescribeReadings(SignalValues signals, DisplayUnits units)
    {
        List<string> readings = [];
        if (IsMetered(signals))
        {
            readings.Add($"its flow is {units.Flow(signals.ValueOf(detector.MeteredFlow))}");
        }

        if (detector.Head is { } head && signals[head].IsUsable)
        {
            readings.Add($"its head is {units.Head(signals[head].Value)} where its curve reaches {units.Head(HighestHead(signals))}");
        }

        if (detector.Power is { } power && signals[power].IsUsable)
        {
            readings.Add($"it draws {units.Power(signals[power].Value)}");
        }

        if (readings.Count == 0 && detector.Pump.Flow is { } flow && signals[flow.Working].IsUsable)
        {
            readings.Add($"it delivers {flow.Describe(signals, units)}");
        }

        return Words.List(readings, "and");
    }

    /// <summary>Adds a warning when every estimate from the curve says that the pump delivers well, although its meter does not.</summary>
    public AlarmMessage WithDoubtAboutMeter(AlarmMessage message, SignalValues signals, DisplayUnits units)
    {
        double lowestEstimate = curveEstimates.Select(estimate => signals[estimate].Value).Aggregate(double.NaN, double.MinNumber);
        double halfNominalFlow = signals[detector.Speed].Value * detector.Curve.NominalFlow / 2;
        return IsMetered(signals) && lowestEstimate > halfNominalFlow
            ? message.Append($"By its curve it delivers about {units.Flow(lowestEstimate)}, though, so the flow meter may have failed.")
            : message;
    }

    public IEnumerable<AlarmValue> Values(SignalValues signals)
    {
        AlarmValue[] all =
        [
            new(MeasuredValues.Flow, signals.ValueOf(detector.MeteredFlow)),
            new(DutyValues.Head, signals.ValueOf(detector.Head)),
            new(MeasuredValues.Power, signals.ValueOf(detector.Power)),
        ];
        return all.Where(value => !double.IsNaN(value.Si));
    }
}
