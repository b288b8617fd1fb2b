using PumpMonitor.Engine.Days;
using PumpMonitor.Engine.Totals;
using PumpMonitor.Monitoring.Usual;
using PumpMonitor.Stations.Pumps;
using PumpMonitor.Stations.Wells;

namespace PumpMonitor.Monitoring.Wells;

/// <summary>What a wet well's level tells.</summary>
public static class WellValues
{
    // Of the volume: for the well's size, and for the inflow while a pump runs.
    private const double VolumeTolerance = 0.08;

    public static ValueGroup Group { get; } = new();

    public static ValueDefinition Inflow { get; } = Group.Add(new("inflow_m3_h", ValueUnit.CubicMetresPerHour)
    {
        Label = "inflow",
        Help = "From the rise of the level. While a pump runs it is carried over, and grows less sure",
        Parts = [PartKind.Well],
        Decimals = 1,
        Daily = Statistic.Mean,
        Metric = "inflow_cubic_meters_per_second",
        Tiles = [new(PartKind.Well, Rank: 2)],
        Trend = new("Flow", "Inflow"),
    });

    public static ValueDefinition TimeToOverflow { get; } = Group.Add(new("time_to_overflow_min", ValueUnit.Minutes)
    {
        Label = "time to overflow",
        Help = "If the level goes on rising as it does now, and no further pump starts",
        Parts = [PartKind.Well],
        Decimals = 0,
        Metric = "time_to_overflow_seconds",
        Tiles = [new(PartKind.Well, Rank: 3)],
    });

    public static ValueDefinition PumpedVolume { get; } = Group.Add(new("pumped_volume_m3", ValueUnit.CubicMetres)
    {
        Label = "pumped volume",
        Help = "A total of what its pumps have taken: the fall of the level, and the inflow meanwhile",
        Parts = [PartKind.Well],
        Kind = ValueKind.Total,
        Decimals = 1,
        Metric = "pumped_volume_cubic_meters_total",
        Tiles = [new(PartKind.Well, Rank: 4)],
    });

    public static ValueDefinition UsualStartLevel { get; } =
        Usual("usual_start_level_m", ValueUnit.Metres, "usual start level", "usual_start_level_meters", PartKind.Well);

    public static ValueDefinition UsualStopLevel { get; } =
        Usual("usual_stop_level_m", ValueUnit.Metres, "usual stop level", "usual_stop_level_meters", PartKind.Well);

    public static ValueDefinition UsualPeakInflow { get; } =
        Usual("usual_peak_inflow_m3_h", ValueUnit.CubicMetresPerHour, "usual peak inflow", "usual_peak_inflow_cubic_meters_per_second", PartKind.Well);

    public static ValueDefinition UsualFlow { get; } =
        Usual("usual_flow_m3_h", ValueUnit.CubicMetresPerHour, "usual flow by drawdown", "usual_flow_cubic_meters_per_second", PartKind.Pump);

    internal static void AddTo(StationModelBuilder model)
    {
        foreach (StationWell well in model.Station.Wells)
        {
            WellBalance balance = AddBalance(model, well);
            model.Wells.Add(well.Name, balance);
            Publish(model, balance);
        }

        // A source with an area is a well that has no name, and so no values or alarms of its own.
        IEnumerable<Surface> sumps = model.Station.Pumps.Select(pump => pump.Source).OfType<Surface>().Where(source => source.Area is not null);
        foreach (Surface sump in sumps.DistinctBy(source => source.Level).Where(source => model.Station.Wells.All(well => well.Level != source.Level)))
        {
            AddBalance(model, new StationWell(sump.Level.Name!, sump.Level) { Shape = WellShape.Upright(sump.Area!.Value) });
        }
    }

    private static WellBalance AddBalance(StationModelBuilder model, StationWell well)
    {
        // Pumps in series carry one flow, so only the first counts.
        PumpModel[] pumps = [.. model.Pumps.Where(pump => pump.Settings.Source?.Level == well.Level && model.Station.LeadOf(pump.Settings) == pump.Settings)];
        WellBalance balance = new(model, well, pumps);
        balance.Usual.Balance = balance;
        model.AddTracker(well.Name, "balance", balance);
        model.AddTracker(well.Name, "usual_well", balance.Usual);
        foreach (var (pump, inWell) in pumps.Zip(balance.Pumps).Where(pair => pair.First.Runs.CanStop || pair.First.Settings.Source!.Area is not null))
        {
            model.AddTracker(pump.Name, "drawdown", inWell);
            model.AddOrReplace(pump with { InWell = inWell });
            model.Publish(pump.Name, UsualFlow, well.Shape is null ? null : inWell.UsualFlowSignal);
        }

        return balance;
    }

    private static void Publish(StationModelBuilder model, WellBalance balance)
    {
        StationWell well = balance.Well;
        WellEstimates estimates = new(model, balance);
        model.AddTracker(well.Name, "estimates", estimates);
        model.Publish(well.Name, MeasuredValues.Level, model.SignalOf(well.Level));
        model.Publish(well.Name, TimeToOverflow, well.Overflow is null ? null : estimates.TimeToOverflow.Value);
        model.Publish(well.Name, UsualStartLevel, balance.Usual.StartSignal);
        model.Publish(well.Name, UsualStopLevel, balance.Usual.StopSignal);
        if (well.Shape is null)
        {
            model.Add(new Omission(well.Name, "inflow, pumped volume and the pumps' flows", "a 'diameter', 'area' or 'volumes'"));
            return;
        }

        model.Publish(well.Name, Inflow, estimates.Inflow.Value);
        model.Publish(well.Name, PumpedVolume, new CountedVolume(balance.PumpedInSample, new Accuracy(Fixed: 0, OfReading: VolumeTolerance)));
        model.Publish(well.Name, UsualPeakInflow, balance.Usual.HighestInflowSignal);
    }

    private static ValueDefinition Usual(string key, ValueUnit unit, string label, string metric, PartKind part) => Group.Add(new(key, unit)
    {
        Label = label,
        Help = $"As {UsualValues.Learned}",
        Parts = [part],
        IsExact = true,
        Metric = metric,
        Prominence = Prominence.Disabled,
        Topic = UsualValues.Topic,
    });
}
