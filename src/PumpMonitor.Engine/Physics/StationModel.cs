using PumpMonitor.Engine.Alarms;
using PumpMonitor.Engine.Baselines;
using PumpMonitor.Engine.Cavitation;
using PumpMonitor.Engine.Estimates;
using PumpMonitor.Engine.Frames;
using PumpMonitor.Engine.Signals;
using PumpMonitor.Engine.Totals;
using PumpMonitor.Hydraulics;
using PumpMonitor.Stations.Pumps;

namespace PumpMonitor.Engine.Physics;

/// <summary>Everything that a station computes, as signals of one graph. The first signals are its sensors, in their order.</summary>
internal sealed class StationModel
{
    private readonly Dictionary<string, Signal> byName = [];
    private readonly Dictionary<(string Part, ValueDefinition Key), Signal> published = [];
    private readonly List<(string Part, ValueDefinition Key, Signal Signal, Total? Total)> outputs = [];

    /// <param name="countsPulses">A log has only a pulse meter's rate.</param>
    public StationModel(Station station, bool countsPulses = false, MonitorFaults? faults = null)
    {
        (Station, MonitorFaults, Agenda) = (station, faults ?? new MonitorFaults(), new Agenda(this));
        Signal[] sensors = [.. station.Sensors.Select(_ => Graph.Input(Reading.Bad("no sample yet")))];
        Counted = [.. station.Sensors.Select(sensor => countsPulses && sensor.Wiring is { CountsVolume: true } ? Graph.Input(0) : (Signal?)null)];
        foreach (Sensor sensor in station.Sensors)
        {
            AddSensor(sensor, sensors[sensor.Index]);
        }

        Atmosphere = Of(station.Site.Atmosphere);
        Fluid = FluidSignals.Add(this, Atmosphere);
        Meters = station.Meters.ToDictionary(meter => meter.Name, meter => MeterSignals.Add(this, meter));
        Curves = station.Pumps.Where(pump => pump.Curve is not null).ToDictionary(pump => pump.Name, pump => new CurveFacts(pump.Curve!, station.Fluid.IsGas));
        StaticHeads = station.Pumps.Where(pump => pump is { Source: not null, Destination: not null }).ToDictionary(pump => pump.Name, AddStaticHead);
        Motions = PumpMotion.AddAll(this);
        Flows = new PumpFlows(this).AddAll();
        PipeLosses = station.Pipes.ToDictionary(pipe => pipe.Name, pipe => PipeSignals.Add(this, pipe));
        Dictionary<string, (Signal Flow, Signal Head)> predictions = DutyPrediction.AddAll(this);
        foreach (var pump in station.Pumps)
        {
            new PumpSignals(this, pump).Add(predictions.TryGetValue(pump.Name, out var predicted) ? predicted : null);
        }

        foreach (var pipe in station.Pipes)
        {
            PipeComparison.Add(this, pipe);
        }

        (Layout, Sources) = Arrange();
    }

    public Station Station { get; }

    public Graph Graph { get; } = new();

    public double Gravity => Station.Site.Gravity;

    public MonitorFaults MonitorFaults { get; }

    /// <summary>For each sensor that counts pulses, the volume since the sample before.</summary>
    public IReadOnlyList<Signal?> Counted { get; }

    public Signal Atmosphere { get; }

    public FluidSignals Fluid { get; }

    public IReadOnlyDictionary<string, MeterSignals> Meters { get; }

    public IReadOnlyDictionary<string, PumpMotion> Motions { get; }

    public IReadOnlyDictionary<string, CurveFacts> Curves { get; }

    /// <summary>From source to destination, for the pumps that have both.</summary>
    public IReadOnlyDictionary<string, Signal> StaticHeads { get; }

    public IReadOnlyDictionary<string, PumpFlow> Flows { get; }

    /// <summary>Each pump's estimated flows, which wait to be published until its NPSH margin can qualify them.</summary>
    public List<(string Pump, ValueDefinition Key, Signal Flow)> Estimates { get; } = [];

    /// <summary>By pump: the signals of the <see cref="FlowRange"/> that it gives with no meter's help, or null.</summary>
    public Dictionary<string, Signal[]?> OwnEstimates { get; } = [];

    public Dictionary<string, NpshLimit> NpshLimits { get; } = [];

    public List<ITracker> Trackers { get; } = [];

    public Agenda Agenda { get; }

    /// <summary>Null for a pipe whose flow is not known.</summary>
    public IReadOnlyDictionary<string, Signal?> PipeLosses { get; }

    public List<ErrorSource> ErrorSources { get; } = [];

    public List<Omission> Omissions { get; } = [];

    public FrameLayout Layout { get; }

    /// <summary>For each field of the layout, its signal, or the total and the signal that it sums.</summary>
    public IReadOnlyList<(Signal Signal, Total? Total)> Sources { get; }

    /// <summary>Each pump's head, also while it counts as stopped.</summary>
    public Dictionary<string, Signal?> HeadsAcross { get; } = [];

    public Signal Of(Measured measured) => measured.Name is null ? Graph.Constant(measured.Constant) : byName[measured.Name];

    /// <summary>Null also when it names a pump whose flow is not known.</summary>
    public Signal? Find(Measured? measured) => measured is null || (measured.Name is not null && !byName.ContainsKey(measured.Name)) ? null : Of(measured);

    public Signal? Find(string part, ValueDefinition key) => published.TryGetValue((part, key), out Signal signal) ? signal : null;

    public Signal Absolute(Measured pressure) => pressure.Measurand == Measurand.AbsolutePressure
        ? Of(pressure)
        : Graph.Derive(Of(pressure), Atmosphere, (gauge, atmosphere) =>
            new GaugePressure(gauge).ToAbsolute(new AbsolutePressure(Math.Max(0, atmosphere))) is { HasValue: true } absolute
                ? absolute.Value.Pascals
                : Reading.Bad("a gauge pressure is below vacuum"));

    /// <summary>The head of one pressure over another. The atmosphere enters only when one is gauge and the other absolute.</summary>
    public Signal PressureHead(Measured high, Measured low)
    {
        Signal difference = high.Measurand == low.Measurand
            ? Graph.Derive(Of(high), Of(low), (a, b) => a - b)
            : Graph.Derive(Absolute(high), Absolute(low), (a, b) => a - b);
        return Graph.ConstantOf(difference) == 0 ? difference : HeadOf(difference);
    }

    public Signal HeadOf(Signal pascals) => Graph.Derive(pascals, Fluid.Density, (pressure, density) => Head.OfPressure(pressure, density, Gravity));

    /// <param name="sensor">The one whose reading the flow is, if any.</param>
    public Total VolumeOf(Sensor? sensor, Signal flow) =>
        sensor is not null && Counted[sensor.Index] is { } counted ? new CountedVolume(counted, sensor.Accuracy) : new Integral(flow);

    /// <summary>An error that is no sensor's, in half-widths: zero except while uncertainty is being propagated.</summary>
    public Signal AddError(string name, bool isRated = true)
    {
        Signal error = Graph.Input(0);
        ErrorSources.Add(new ErrorSource(name, error, _ => isRated ? 1 : double.NaN));
        return error;
    }

    /// <summary>Lets other parts use a meter's or a pump's flow by its name.</summary>
    public void Name(string name, Signal flow) => byName[name] = flow;

    public void Publish(string part, ValueDefinition key, Signal? signal)
    {
        if (signal is not null)
        {
            published[(part, key)] = signal.Value;
            outputs.Add((part, key, signal.Value, null));
        }
    }

    public void Publish(string part, ValueDefinition key, Total total) => outputs.Add((part, key, total.Input, total));

    private Signal AddStaticHead(StationPump pump) => Graph.Derive(
        PressureHead(pump.Destination!.Pressure, pump.Source!.Pressure), Of(pump.Destination.Level), Of(pump.Source.Level),
        (pressure, high, low) => pressure + high - low);

    private void AddSensor(Sensor sensor, Signal reading)
    {
        Publish(sensor.Name, Keys.Of(sensor.Measurand), reading);
        if (sensor.Wiring is { CountsVolume: true })
        {
            Publish(sensor.Name, Keys.Volume, VolumeOf(sensor, reading));
        }

        string onFallback = $"{sensor.Name}: bad, so its fallback stands in";
        byName[sensor.Name] = sensor.Fallback is { } fallback
            ? Graph.Decide([reading], 1, (x, result) => result[0] = x[0].IsUsable ? x[0] : Reading.Uncertain(fallback, onFallback, QualityReasons.Fallback))[0]
            : reading;

        // A fallback is a guess, and nobody knows its error.
        ErrorSources.Add(new ErrorSource(sensor.Name, reading, sample =>
            sample.IsUsable ? sensor.Accuracy?.At(sample.Value) ?? double.NaN : sensor.Fallback is null ? 0 : double.NaN));
        if (sensor.Measurand == Measurand.Contact)
        {
            Graph.Discrete(reading);
        }
    }

    private (FrameLayout, List<(Signal, Total?)>) Arrange()
    {
        (string Name, PartKind Kind)[] names =
        [
            .. Station.Sensors.Select(sensor => (sensor.Name, PartKind.Sensor)),
            .. Station.Meters.Select(meter => (meter.Name, PartKind.Meter)),
            .. Station.Pipes.Select(pipe => (pipe.Name, PartKind.Pipe)),
            .. Station.Pumps.Select(pump => (pump.Name, PartKind.Pump)),
        ];
        var byPart = outputs.ToLookup(output => output.Part);
        List<Part> parts = [];
        List<(Signal, Total?)> sources = [];
        foreach (var (name, kind) in names.Where(part => byPart.Contains(part.Name)))
        {
            parts.Add(new Part(name, kind, [.. byPart[name].Select((output, i) => new Field(name, output.Key, sources.Count + i))]));
            sources.AddRange(byPart[name].Select(output => (output.Signal, output.Total)));
        }

        return (new FrameLayout(Station.Id, parts), sources);
    }
}
