namespace PumpMonitor.Engine.Signals;

/// <summary>A quantity that the station measures or computes. Its reading at one moment is in a <see cref="SignalValues"/>.</summary>
public readonly record struct Signal(int Index)
{
    /// <summary>What the sensor itself reads, never its fallback. The first signals of every graph are the station's sensors.</summary>
    public static Signal Of(Sensor sensor) => new(sensor.Index);
}
