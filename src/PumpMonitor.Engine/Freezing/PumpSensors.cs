using PumpMonitor.Stations.Pumps;

namespace PumpMonitor.Engine.Freezing;

/// <summary>What a sensor tells of its pump. Levels and temperatures have no role, since nothing that a pump does must move them.</summary>
internal enum SensorRole
{
    Flow,

    /// <summary>A discharge pressure, or the differential across the pump.</summary>
    Head,
    Suction,

    /// <summary>A power, a torque or a current.</summary>
    Load,
    Speed,
}

/// <param name="IsOwn">Whether it tells of this pump alone.</param>
internal sealed record PumpSensor(SensorHistory History, SensorRole Role, bool IsOwn);

/// <summary>The sensors that move with one pump's duty, and whether that pump runs.</summary>
internal sealed class PumpSensors
{
    private readonly RunningRule runningRule;
    private readonly SensorHistory? runningEvidence;

    /// <param name="histories">One for each of the station's sensors.</param>
    public PumpSensors(Station station, StationPump pump, IReadOnlyList<SensorHistory> histories)
    {
        HashSet<Sensor> ofOthers = [.. station.Pumps.Where(other => other != pump).SelectMany(other => RolesOf(station, other)).Select(each => each.Sensor)];
        All = [.. RolesOf(station, pump).Select(each => new PumpSensor(histories[each.Sensor.Index], each.Role, IsOwn: !ofOthers.Contains(each.Sensor)))];
        Pump = pump;
        runningRule = RunningRule.Of(station, pump);
        runningEvidence = station.SensorOf(runningRule.Evidence) is { } sensor ? histories[sensor.Index] : null;
    }

    public StationPump Pump { get; }

    public PumpSensor[] All { get; }

    /// <summary>As last seen; null when nothing has told.</summary>
    public bool? IsRunning { get; private set; }

    /// <summary>Whether this sample started or stopped it.</summary>
    public bool HasSwitched { get; private set; }

    public void Update()
    {
        bool? wasRunning = IsRunning;
        if (runningEvidence is { IsUsable: true })
        {
            IsRunning = runningRule.Holds(runningEvidence.Value);
        }

        HasSwitched = wasRunning is not null && IsRunning != wasRunning;
    }

    private static IEnumerable<(Sensor Sensor, SensorRole Role)> RolesOf(Station station, StationPump pump)
    {
        Measured? flow = station.LeadOf(pump).Flow;
        (Measured? Measured, SensorRole Role)[] named =
        [
            (station.Meters.FirstOrDefault(meter => meter.Name == flow?.Name)?.Differential ?? flow, SensorRole.Flow),
            (pump.Discharge?.Pressure, SensorRole.Head),
            (pump.Differential, SensorRole.Head),
            (pump.Suction?.Pressure, SensorRole.Suction),
            (pump.ElectricalPower, SensorRole.Load),
            (pump.ShaftPower, SensorRole.Load),
            (pump.Torque, SensorRole.Load),
            (pump.Current, SensorRole.Load),
            (pump.Speed, SensorRole.Speed),
        ];
        return named
            .Where(each => station.SensorOf(each.Measured) is not null)
            .Select(each => (Sensor: station.SensorOf(each.Measured)!, each.Role))
            .DistinctBy(each => each.Sensor);
    }
}
