using PumpMonitor.Monitoring.Usual;
using PumpMonitor.Stations.Pumps;

namespace PumpMonitor.Monitoring.Cycling;

/// <summary>How often a pump starts, and how long it runs.</summary>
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

    public static ValueDefinition RunTime { get; } = Group.Add(new("run_time_s", ValueUnit.Seconds)
    {
        Label = "time of this run",
        Help = "Zero while it is stopped",
        IsExact = true,
        Decimals = 0,
        Metric = "this_run_seconds",
        Prominence = Prominence.Disabled,
        Tiles = [new(PartKind.Pump, Rank: 65)],
    });

    public static ValueDefinition UsualRunTime { get; } = Group.Add(new("usual_run_time_s", ValueUnit.Seconds)
    {
        Label = "usual time of a run",
        Help = $"As {UsualValues.Learned}",
        IsExact = true,
        Decimals = 0,
        Metric = "usual_run_seconds",
        Prominence = Prominence.Disabled,
        Topic = UsualValues.Topic,
    });

    internal static void AddTo(StationModelBuilder model)
    {
        foreach (PumpModel pump in model.Pumps)
        {
            RunTimer timer = new(model, pump);
            model.AddTracker(pump.Name, "run", timer);
            model.AddOrReplace(pump with { Runs = timer });
        }

        foreach (PumpModel pump in model.Pumps.Where(pump => pump.Runs.CanStop))
        {
            Signal count = model.Graph.Discrete(model.Graph.Input(0));
            UsualRuns usualRuns = new(model, pump.Name, pump.Runs);
            model.AddTracker(pump.Name, "recent_starts", new RecentStarts(pump.State.Running, count));
            model.AddTracker(pump.Name, "usual_runs", usualRuns);
            model.Publish(pump.Name, StartsLastHour, count);
            model.Publish(pump.Name, RunTime, pump.Runs.Seconds);
            model.Publish(pump.Name, UsualRunTime, usualRuns.TypicalSeconds);
            model.AddOrReplace(pump with { UsualRuns = usualRuns, Turns = AddTurns(model, pump) });
        }
    }

    private static UsualTurns? AddTurns(StationModelBuilder model, PumpModel pump)
    {
        Station station = model.Station;
        object? GroupOf(StationPump each) => station.SetOf(each) ?? each.Source?.Well ?? (object?)each.Destination?.Tank;
        RunTimer[] others =
        [
            .. from other in model.Pumps
               where other.Name != pump.Name && other.Runs.CanStop && GroupOf(pump.Settings) is { } parent && parent == GroupOf(other.Settings)
               select other.Runs,
        ];
        if (others.Length == 0)
        {
            return null;
        }

        UsualTurns turns = new(station, pump.Name, pump.Runs, others);
        model.AddTracker(pump.Name, "usual_turns", turns);
        return turns;
    }
}
