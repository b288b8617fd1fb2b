using PumpMonitor.Engine.Signals;
using PumpMonitor.Hydraulics;
using PumpMonitor.Stations.Pumps;
using PumpMonitor.Stations.Text;

namespace PumpMonitor.Engine.Physics;

/// <summary>Whether a pump runs, how fast, and what it delivers: what pipes and other pumps need to know of it.</summary>
/// <param name="Speed">Relative to its curve's; null when that is not known.</param>
/// <param name="Flow">Only ever measured.</param>
internal sealed record PumpMotion(string Name, Signal Running, Signal? Speed, Signal? Flow, Signal? ElectricalPower)
{
    /// <summary>Below this relative speed the affinity laws would divide by next to nothing.</summary>
    public const double MinSpeed = 0.01;

    public Signal? ShaftPower { get; private init; }

    /// <summary>The head that a discharge gauge shows over the suction gauge or the source. It needs no flow, and so leaves out velocities and pipes.</summary>
    public Signal? GaugeHead { get; private init; }

    public static Dictionary<string, PumpMotion> AddAll(StationModel model)
    {
        Station station = model.Station;
        Dictionary<string, Signal> running = station.Pumps.ToDictionary(pump => pump.Name, pump => AddRunning(model, pump));
        Dictionary<string, Signal?> flows = station.Pumps.Where(pump => station.LeadOf(pump) == pump)
            .ToDictionary(pump => pump.Name, pump => AddOwn(model, pump, pump.Flow, station.SharingFlowWith(pump), running));
        Dictionary<string, PumpMotion> motions = [];
        foreach (StationPump pump in station.Pumps)
        {
            Signal? power = AddOwn(model, pump, pump.ElectricalPower, station.SharingPowerWith(pump), running);
            Signal? speed = AddSpeed(model, pump, running[pump.Name]);
            motions[pump.Name] = new PumpMotion(pump.Name, running[pump.Name], speed, flows[station.LeadOf(pump).Name], power)
            {
                ShaftPower = AddShaftPower(model, pump, speed),
                GaugeHead = AddGaugeHead(model, pump),
            };
        }

        return motions;
    }

    public static bool IsStopped(Reading running) => running.IsUsable && running.Value == 0;

    public Signal IdleWhenStopped(Graph graph, Signal value)
    {
        Reading stopped = Reading.Idle($"{Name} is stopped");
        return graph.Decide(value, Running, (reading, running) => IsStopped(running) ? stopped : reading);
    }

    private static Signal? AddShaftPower(StationModel model, StationPump pump, Signal? speed)
    {
        if (pump.Torque is null)
        {
            return model.Find(pump.ShaftPower);
        }

        Signal? revolutions = pump.Speed?.Measurand == Measurand.Speed ? model.Of(pump.Speed)
            : speed is { } relative && pump.RatedRevolutions is { } rated ? model.Graph.Derive(relative, n => n * rated)
            : null;
        return revolutions is null ? null : model.Graph.Derive(model.Of(pump.Torque), revolutions.Value, (torque, n) => Power.OnShaft(torque, n));
    }

    private static Signal? AddGaugeHead(StationModel model, StationPump pump) =>
        pump.Discharge is { } discharge && (pump.Suction?.Pressure ?? pump.Source?.Pressure) is { } inlet
            ? model.Graph.Derive(
                model.PressureHead(discharge.Pressure, inlet),
                pump.Suction is { } suction ? model.Graph.Constant(suction.Height) : model.Of(pump.Source!.Level),
                (pressure, low) => pressure + discharge.Height - low)
            : null;

    private static Signal AddRunning(StationModel model, StationPump pump)
    {
        RunningRule rule = RunningRule.Of(model.Station, pump);
        return model.Graph.Discrete(model.Graph.Derive(model.Of(rule.Evidence), evidence => rule.Holds(evidence) ? 1 : 0));
    }

    private static Signal? AddSpeed(StationModel model, StationPump pump, Signal running)
    {
        string backwards = $"{pump.Speed?.Name}: the speed is negative, and is taken as forwards";
        Signal? relative = pump.Speed is null ? pump.Curve is null ? null : model.Graph.Constant(1)
            : pump.RatedSpeed is { } rated ? model.Graph.Derive(
                model.Of(pump.Speed), speed => ((Reading)(Math.Abs(speed) / rated)).UncertainIf(speed < -RunningRule.PartOfFullSpeed * rated, backwards, QualityReasons.Implausible))
            : null;
        return relative is null || pump.Speed?.Name is not null ? relative : WhileRunning(model, relative.Value, running);
    }

    /// <summary>A pump's own flow or power. A constant counts only while it runs, and a meter that others share only while it runs alone.</summary>
    private static Signal? AddOwn(
        StationModel model, StationPump pump, Measured? measured, IEnumerable<StationPump> sharing, Dictionary<string, Signal> running)
    {
        if (measured is null)
        {
            return null;
        }

        Signal whole = model.Of(measured);
        StationPump[] others = [.. sharing.Where(other => other != pump)];
        if (others.Length == 0)
        {
            return measured.Name is null ? WhileRunning(model, whole, running[pump.Name]) : whole;
        }

        string shared =
            $"{measured.Name}: it also measures {Words.List(others.Select(other => other.Name), "and")}, "
            + $"so the share of {pump.Name} is known only while it runs alone";
        Signal othersRunning = model.Graph.Discrete(model.Graph.Sum(others.Select(other => running[other.Name])));
        return WhileRunning(model, model.Graph.Derive(whole, othersRunning, (total, count) => count == 0 ? total : Reading.Bad(shared)), running[pump.Name]);
    }

    private static Signal WhileRunning(StationModel model, Signal value, Signal running) =>
        model.Graph.Decide(value, running, (reading, state) => IsStopped(state) ? 0 : state.IsUsable ? reading : state);
}
