namespace PumpMonitor.Monitoring.Cycling;

/// <summary>How often a pump starts.</summary>
public static class CyclingValues
{
    public static ValueGroup Group { get; } = new();

    public static ValueDefinition StartsLastHour { get; } = Group.Add(new("starts_last_hour", ValueUnit.None)
    {
        Label = "starts in the last hour",
        Help = "The starts that the monitor has seen, also before a restart",
        IsCount = true,
        Decimals = 0,
        Metric = "recent_starts",
        Prominence = Prominence.Disabled,
    });

    internal static void AddTo(StationModelBuilder model, PumpModel pump)
    {
        bool canStop = model.Graph.ConstantOf(pump.State.Running) is null;
        if (canStop)
        {
            Signal count = model.Graph.Discrete(model.Graph.Input(0));
            model.AddTracker(pump.Name, "recent_starts", new RecentStarts(pump.State.Running, count));
            model.Publish(pump.Name, StartsLastHour, count);
        }
    }
}
