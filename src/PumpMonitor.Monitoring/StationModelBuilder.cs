using PumpMonitor.Engine;
using PumpMonitor.Engine.Frames;
using PumpMonitor.Engine.Totals;
using PumpMonitor.Monitoring.Alarms;
using PumpMonitor.Monitoring.Baselines;
using PumpMonitor.Monitoring.Fluids;
using PumpMonitor.Monitoring.Instruments;
using PumpMonitor.Monitoring.Meters;
using PumpMonitor.Monitoring.Pipes;
using PumpMonitor.Monitoring.Sets;
using PumpMonitor.Monitoring.Tanks;
using PumpMonitor.Monitoring.Wells;
using PumpMonitor.Stations.Pipes;
using PumpMonitor.Stations.Pumps;
using PumpMonitor.Stations.Wells;

namespace PumpMonitor.Monitoring;

/// <summary>Collects a station's formulas and published values while <see cref="StationFormulas"/> goes through the subjects.</summary>
internal sealed class StationModelBuilder
{
    private readonly Dictionary<string, Signal> signalsByName = [];
    private readonly Dictionary<string, Dictionary<ValueDefinition, FieldSource>> published = [];
    private readonly Dictionary<string, MeterSignals> meters = [];
    private readonly Dictionary<string, PipeSignals> pipes = [];
    private readonly Dictionary<string, PumpModel> pumps = [];
    private readonly Dictionary<string, FallDetector> falls = [];
    private readonly List<MonitoredPart> monitoredParts = [];
    private readonly List<ErrorSource> errorSources = [];
    private readonly List<(string Id, ITracker Tracker)> trackers = [];
    private readonly List<Omission> omissions = [];

    /// <param name="countsPulses">False for a log, which has only a pulse meter's rate.</param>
    public StationModelBuilder(Station station, bool countsPulses = false)
    {
        Station = station;

        // The engine expects the sensors to be the graph's first signals.
        foreach (Sensor _ in station.Sensors)
        {
            Graph.Input(Reading.Bad("no sample yet", QualityReasons.Missing));
        }

        CountedVolumes = [.. station.Sensors.Select(sensor => countsPulses && sensor.Wiring is { CountsVolume: true } ? Graph.Input(0) : (Signal?)null)];
        foreach (Sensor sensor in station.Sensors)
        {
            SensorSignals.AddTo(this, sensor);
        }

        Atmosphere = SlowSignalOf(station.Site.Atmosphere, Hydraulics.Atmosphere.Standard.Pascals);
        Temperature = FluidSignals.TemperatureOf(this);
        Fluid = FluidSignals.AddTo(this, Atmosphere);
    }

    public Station Station { get; }

    public Graph Graph { get; } = new();

    public double Gravity => Station.Site.Gravity;

    /// <summary>An absolute pressure.</summary>
    public Signal Atmosphere { get; }

    /// <summary>The fluid's, in °C.</summary>
    public Signal Temperature { get; }

    public FluidSignals Fluid { get; }

    public WatchedAlarms Alarms { get; } = new();

    /// <inheritdoc cref="EnginePlan.CountedVolumes"/>
    public IReadOnlyList<Signal?> CountedVolumes { get; }

    public IReadOnlyList<ErrorSource> ErrorSources => errorSources;

    public IReadOnlyList<(string Id, ITracker Tracker)> Trackers => trackers;

    /// <summary>In the station's order, as they stand now.</summary>
    public IReadOnlyList<PumpModel> Pumps => [.. Station.Pumps.Select(ModelOf)];

    public Dictionary<string, WellBalance> Wells { get; } = [];

    public Dictionary<string, TankWatch> Tanks { get; } = [];

    public Dictionary<string, SetWatch> Sets { get; } = [];

    /// <summary>For a well with pumps that have no sensor of their own. It is made when it is first asked for.</summary>
    public FallDetector FallOf(StationWell well)
    {
        if (!falls.TryGetValue(well.Name, out FallDetector? detector))
        {
            detector = new FallDetector(this, well);
            falls.Add(well.Name, detector);
            AddTracker(well.Name, "fall", detector);
        }

        return detector;
    }

    public PumpModel ModelOf(StationPump pump) => pumps[pump.Name];

    public PipeSignals SignalsOf(StationPipe pipe) => pipes[pipe.Name];

    /// <summary>The signal of a sensor, a meter or a pump that the station file names, or of a constant.</summary>
    public Signal SignalOf(Measured measured) => measured.Name is null ? Graph.Constant(measured.Constant) : signalsByName[measured.Name];

    /// <summary>As <see cref="SignalOf"/>, for what changes so slowly that a failed sensor's last good value can stand in.</summary>
    public Signal SlowSignalOf(Measured measured, double assumed) =>
        measured.Name is null ? SignalOf(measured) : this.OrLastGoodValue(measured.Name, measured.Name, SignalOf(measured), assumed);

    /// <summary>Null also when it names a pump whose flow is not known.</summary>
    public Signal? Find(Measured? measured)
    {
        bool isKnown = measured is not null && (measured.Name is null || signalsByName.ContainsKey(measured.Name));
        return isKnown ? SignalOf(measured!) : null;
    }

    /// <summary>A value that has been published so far. Null also for a total.</summary>
    public Signal? Find(string part, ValueDefinition value) =>
        published.GetValueOrDefault(part)?.GetValueOrDefault(value) is { Total: null } source ? source.Signal : null;

    /// <summary>Lets the station file refer to this signal by a part's name.</summary>
    public void Name(string part, Signal signal) => signalsByName[part] = signal;

    /// <summary>Puts a value into the part's frames. With no signal, the part does not have that value.</summary>
    public void Publish(string part, ValueDefinition value, Signal? signal, Signal? inputPower = null)
    {
        if (signal is not null)
        {
            Publish(part, value, new FieldSource(signal.Value) { InputPower = inputPower });
        }
    }

    public void Publish(string part, ValueDefinition value, Total total) => Publish(part, value, new FieldSource(total.Input, total));

    public void Add(string meterName, MeterSignals signals) => meters.Add(meterName, signals);

    public void Add(string pipeName, PipeSignals signals) => pipes.Add(pipeName, signals);

    public void AddOrReplace(PumpModel pump) => pumps[pump.Name] = pump;

    public void Add(MonitoredPart part) => monitoredParts.Add(part);

    public void Add(ErrorSource source) => errorSources.Add(source);

    public void Add(Omission omission) => omissions.Add(omission);

    /// <summary>The tracker's memory is saved under the part and the name, so keep the name once it is released.</summary>
    public void AddTracker(string part, string name, ITracker tracker) => trackers.Add(($"{part}.{name}", tracker));

    /// <summary>An error that is no sensor's, in half-widths. The signal is zero except while uncertainty is being propagated.</summary>
    /// <param name="isRated">False when nobody knows how large the error is. What depends on it then has no uncertainty.</param>
    public Signal AddError(string name, bool isRated = true)
    {
        Signal error = Graph.Input(0);
        Add(new ErrorSource(name, error, _ => isRated ? 1 : double.NaN));
        return error;
    }

    public StationModel Build()
    {
        List<Part> parts = [];
        List<FieldSource> sources = [];
        foreach (var (name, kind) in PartsInOrder().Where(part => published.ContainsKey(part.Name)))
        {
            List<Field> fields = [];
            foreach (ValueDefinition value in ValueCatalog.All.Where(published[name].ContainsKey))
            {
                fields.Add(new Field(name, value, sources.Count));
                sources.Add(published[name][value]);
            }

            parts.Add(new Part(name, kind, fields));
        }

        return new StationModel
        {
            Station = Station,
            Fluid = Fluid,
            Meters = meters,
            Pipes = pipes,
            Pumps = pumps,
            Wells = Wells,
            Tanks = Tanks,
            Sets = Sets,
            MonitoredParts = monitoredParts,
            Layout = new FrameLayout(Station.Id, parts),
            FieldSources = sources,
            Omissions = omissions,
            Alarms = Alarms,
        };
    }

    private void Publish(string part, ValueDefinition value, FieldSource source)
    {
        if (!ValueCatalog.All.Contains(value))
        {
            throw new InvalidOperationException($"'{value}' is in no group of the {nameof(ValueCatalog)}.");
        }

        published.TryAdd(part, []);
        published[part].Add(value, source);
    }

    private (string Name, PartKind Kind)[] PartsInOrder() =>
    [
        .. Station.Sensors.Select(sensor => (sensor.Name, PartKind.Sensor)),
        .. Station.Meters.Select(meter => (meter.Name, PartKind.Meter)),
        .. Station.Pipes.Select(pipe => (pipe.Name, PartKind.Pipe)),
        .. Station.Pumps.Select(pump => (pump.Name, PartKind.Pump)),
        .. Station.Wells.Select(well => (well.Name, PartKind.Well)),
        .. Station.Tanks.Select(tank => (tank.Name, PartKind.Tank)),
        .. Station.Sets.Select(set => (set.Name, PartKind.Set)),
    ];
}
