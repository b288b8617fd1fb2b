using PumpMonitor.Engine.Frames;
using PumpMonitor.Engine.Physics;
using PumpMonitor.Engine.Signals;
using PumpMonitor.Hydraulics;
using PumpMonitor.Stations.Meters;
using PumpMonitor.Stations.Pumps;
using PumpMonitor.Stations.Text;

namespace PumpMonitor.Engine.Alarms;

/// <summary>Liquid runs back through a stopped pump. A meter that several pumps share can tell it only while they all stand.</summary>
/// <param name="evidence">A flow, or a meter's differential.</param>
/// <param name="min">What it must pass, well clear of its zero's error.</param>
/// <param name="uphill">For a Venturi, which reads forwards whichever way it flows: the head against it. Only a running pump sends flow uphill.</param>
internal sealed class ReverseFlowCondition(
    string[] pumps, Signal[] running, string meter, Signal evidence, ValueDefinition key, double min, Signal? uphill, Signal? power)
    : IAlarmCondition
{
    private const double PartOfUsualFlow = 0.03, TimesTheError = 2, MinLift = 0.5;

    // The delay outlasts a run-down, and a riser that drains.
    public static AlarmKind Kind { get; } = new("reverse_flow", Severity.Warning, PartKind.Pump, (_, _) => Make)
    {
        OnDelay = TimeSpan.FromSeconds(30),
        Headline = "has flow running back through it",
    };

    public IEnumerable<Signal> Inputs => new Signal?[] { evidence, uphill, power }.OfType<Signal>().Concat(running);

    // A start says nothing of the check valve, so the alarm outlasts it.
    public Verdict Judge(Reading[] signals, TimeSpan step)
    {
        foreach (Signal state in running)
        {
            if (!PumpMotion.IsStopped(signals[state.Index]))
            {
                return Verdict.Unknown;
            }
        }

        double seen = signals[evidence.Index].Value;
        bool mustBeBackwards = uphill is { } lift && signals[lift.Index].Value > MinLift && signals[power!.Value.Index].Value == 0;
        return Threshold.Below(mustBeBackwards ? -Math.Abs(seen) : seen, -min, min / 4);
    }

    public (string, (ValueDefinition, double)[]) Describe(Reading[] signals, bool active)
    {
        double seen = signals[evidence.Index].Value;
        string which = Words.List(pumps), reads = $"'{meter}' reads {seen * key.PerSi:G3} {key.Unit}";
        return (active
            ? $"Flow runs back through {which} while it is stopped: {reads}. Check its check valve, and do not start a pump that spins backwards. "
                + $"If the line is surely still, zero '{meter}'."
            : $"No flow runs back through {which}.", [(key, seen)]);
    }

    private static ReverseFlowCondition? Make(StationModel model, string name)
    {
        Station station = model.Station;
        StationPump pump = station.PumpNamed(name);
        StationPump[] all = [.. station.Pumps.Where(other => station.SharingFlowWith(pump).Contains(station.LeadOf(other)))];
        StationMeter? meter = station.Meters.FirstOrDefault(each => each.Name == pump.Flow?.Name);
        if (station.SharingFlowWith(pump)[0] != pump || station.SensorOf(meter?.Differential ?? pump.Flow) is not { } sensor
            || all.Any(each => RunningRule.Of(station, each).Evidence.Name is null))
        {
            return null;
        }

        double? minFlow =
            PartOfUsualFlow * (model.Curves.GetValueOrDefault(name)?.NominalFlow ?? (2 * pump.MinimumFlow) ?? station.SensorOf(pump.Flow)?.Range?.Max);
        double? ofFlow = meter is null || minFlow is null ? minFlow
            : meter.DifferentialAt(minFlow.Value, station.Fluid.Ordinary, station.Fluid.IsGas ? new GasLine(Atmosphere.Standard) : null)
                is { HasValue: true } at
                ? at.Value
                : null;
        double min = Math.Max(ofFlow ?? 0, TimesTheError * Math.Max(meter?.Cutoff ?? 0, sensor.Accuracy?.Fixed ?? 0));

        // A second witness that the pump stands, since a stuck speed signal would look the same.
        Signal? power = meter?.Throat is VenturiTube or CalibratedMeter && all.Length == 1 ? PowerIsOn(model, pump) : null;
        Signal? uphill = power is null ? null : model.StaticHeads.TryGetValue(name, out Signal lift) ? lift : model.Motions[name].GaugeHead;
        return min == 0 ? null : new ReverseFlowCondition(
            [.. all.Select(each => each.Name)], [.. all.Select(each => model.Motions[each.Name].Running)], sensor.Name, new Signal(sensor.Index),
            Keys.Of(sensor.Measurand), min, uphill, uphill is null ? null : power);
    }

    private static Signal? PowerIsOn(StationModel model, StationPump pump) =>
        RunningRule.ByPower(model.Station, pump) is { } rule ? model.Graph.Derive(model.Of(rule.Evidence), watts => rule.Holds(watts) ? 1 : 0) : null;
}
