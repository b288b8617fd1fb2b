namespace PumpMonitor.Monitoring.Running;

/// <summary>Whether a pump runs, and what its meter says that it delivers.</summary>
public static class RunningValues
{
    public static ValueGroup Group { get; } = new();

    public static ValueDefinition Running { get; } = Group.Add(new("running", ValueUnit.None)
    {
        Label = "running",
        Help = "By its contact, speed, power or current, or by the fall of its well",
        Kind = ValueKind.Flag,
        Metric = "running",
        DeviceClass = "running",
    });

    internal static void AddTo(StationModelBuilder model, PumpModel pump)
    {
        model.Publish(pump.Name, Running, pump.State.Running);
        model.Publish(pump.Name, MeasuredValues.Flow, pump.State.MeasuredFlow);
    }

    /// <summary>The value while the pump runs, and idle while it is stopped. Null when there is no value.</summary>
    internal static Signal? IdleWhenStopped(this StationModelBuilder model, PumpModel pump, Signal? value)
    {
        Reading stopped = Reading.Idle($"{pump.Name} is stopped");
        return value is null ? null : model.Graph.Decide(value.Value, pump.State.Running, (reading, running) => running.IsOff ? stopped : reading);
    }
}
