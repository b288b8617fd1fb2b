using PumpMonitor.Monitoring.Running;

namespace PumpMonitor.Monitoring.Usual;

/// <summary>A pump's load, and what is usual for it.</summary>
public static class UsualValues
{
    internal const string Topic = "What is usual";
    internal const string Learned = "[learned](installations.md#what-is-usual)";

    public static ValueGroup Group { get; } = new();

    public static ValueDefinition Load { get; } = Group.Add(new("load_pct", ValueUnit.Percent)
    {
        Label = "load",
        Help = "Its power, or else its current, as a percentage of the usual one",
        Decimals = 0,
        Metric = "load_ratio",
        Tiles = [new(PartKind.Pump, Rank: 35)],
        Trend = new("Load", "Of the usual"),
    });

    public static ValueDefinition Power { get; } = Group.Add(new("usual_power_kw", ValueUnit.Kilowatts)
    {
        Label = "usual power",
        Help = $"As {Learned}. A drive's is that at today's speed and head",
        IsExact = true,
        Metric = "usual_power_watts",
        DeviceClass = null,
        Prominence = Prominence.Disabled,
        Topic = Topic,
    });

    public static ValueDefinition Current { get; } = Group.Add(new("usual_current_a", MeasuredValues.Current.ValueUnit)
    {
        Label = "usual current",
        Help = $"As {Learned}, for a pump with no power sensor",
        IsExact = true,
        Metric = "usual_current_amperes",
        Prominence = Prominence.Disabled,
        Topic = Topic,
    });

    internal static void AddTo(StationModelBuilder model)
    {
        foreach (PumpModel pump in model.Pumps)
        {
            UsualDuty usual = new(model, pump);
            model.AddTracker(pump.Name, "usual_duty", usual);
            model.AddOrReplace(pump with { Usual = usual });
            if (usual.Sources.Load is { } sensor)
            {
                Signal load = model.Graph.Derive(sensor.Signal, usual.TypicalLoad, (drawn, typical) => drawn / typical);
                model.Publish(pump.Name, Load, model.IdleWhenStopped(pump, load));
                model.Publish(pump.Name, sensor.IsCurrent ? Current : Power, usual.TypicalLoad);
            }
        }
    }
}
