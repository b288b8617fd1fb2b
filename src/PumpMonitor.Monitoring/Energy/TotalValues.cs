using PumpMonitor.Engine.Totals;
using PumpMonitor.Monitoring.FlowEstimation;
using PumpMonitor.Stations.Pumps;

namespace PumpMonitor.Monitoring.Energy;

/// <summary>What builds up over a pump's life.</summary>
public static class TotalValues
{
    public static ValueGroup Group { get; } = new();

    public static ValueDefinition Volume { get; } = Group.Add(new("volume_m3", ValueUnit.CubicMetres)
    {
        Label = "volume",
        Help = "A total of the measured flow. Of the sensors, only a pulse meter has it",
        Parts = [PartKind.Sensor, PartKind.Meter, PartKind.Pump],
        Kind = ValueKind.Total,
        Metric = "volume_cubic_meters_total",
    });

    public static ValueDefinition EstimatedVolume { get; } = Group.Add(new("estimated_volume_m3", ValueUnit.CubicMetres)
    {
        Label = "estimated volume",
        Help = "A total of the estimated flow, which leaves out the time in which there is none. A tank's is what its pumps have given",
        Parts = [PartKind.Pump, PartKind.Tank],
        Kind = ValueKind.Total,
        Metric = "estimated_volume_cubic_meters_total",
        Tiles = [new(PartKind.Tank, Rank: 3)],
    });

    public static ValueDefinition Energy { get; } = Group.Add(new("energy_kwh", ValueUnit.KilowattHours)
    {
        Label = "energy",
        Help = "A total of the electrical power",
        Kind = ValueKind.Total,
        IsPriced = true,
        Metric = "energy_joules_total",
    });

    public static ValueDefinition RunHours { get; } = Group.Add(new("run_hours", ValueUnit.Hours)
    {
        Label = "run time",
        Help = "A total of the time in which it ran",
        Kind = ValueKind.Total,
        IsExact = true,
        Metric = "run_seconds_total",
        Prominence = Prominence.Diagnostic,
        Tiles = [new(PartKind.Pump, Rank: 70)],
    });

    public static ValueDefinition Starts { get; } = Group.Add(new("starts", ValueUnit.None)
    {
        Label = "starts",
        Help = "A total of the changes from stopped to running",
        Kind = ValueKind.Total,
        IsCount = true,
        IsExact = true,
        Decimals = 0,
        Metric = "starts_total",
        Prominence = Prominence.Diagnostic,
    });

    internal static void AddTo(StationModelBuilder model, PumpModel pump)
    {
        if (pump.State.MeasuredFlow is { } flow)
        {
            // The pulses of a meter that other pumps share are not this pump's own.
            StationPump lead = model.Station.LeadOf(pump.Settings);
            Sensor? ownSensor = model.Station.SharingFlowWith(lead).Count == 1 ? model.Station.SensorOf(lead.Flow) : null;
            model.Publish(pump.Name, Volume, VolumeOf(model, ownSensor, flow));
        }

        if (model.Find(pump.Name, EstimateValues.EstimatedFlow) is { } estimate)
        {
            model.Publish(pump.Name, EstimatedVolume, new Integral(estimate));
        }

        if (pump.State.ElectricalPower is { } power)
        {
            model.Publish(pump.Name, Energy, new Integral(power));
        }

        bool isRunningNeverKnown = model.Graph.ConstantOf(pump.State.Running) is double.NaN;
        if (!isRunningNeverKnown)
        {
            model.Publish(pump.Name, RunHours, new Integral(pump.State.Running, isExact: true));
            model.Publish(pump.Name, Starts, new StartCounter(pump.State.Running));
        }
    }

    /// <summary>Counted if the flow is that of a live pulse meter, and otherwise summed over time.</summary>
    /// <param name="sensor">The one whose reading the flow is, if any.</param>
    internal static Total VolumeOf(StationModelBuilder model, Sensor? sensor, Signal flow) =>
        sensor is not null && model.CountedVolumes[sensor.Index] is { } counted ? new CountedVolume(counted, sensor.Accuracy) : new Integral(flow);
}
