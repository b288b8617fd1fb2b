using PumpMonitor.Lab.Instruments;
using PumpMonitor.Lab.Readings;
using PumpMonitor.Stations.Meters;
using PumpMonitor.Stations.Pipes;
using PumpMonitor.Stations.Pumps;
using PumpMonitor.Stations.Settings;
using PumpMonitor.Stations.Tables;
using PumpMonitor.Stations.Text;
using PumpMonitor.Stations.Units;

namespace PumpMonitor.Lab.Setup;

/// <summary>The part of a station that one experiment uses, with its typed instruments. It fills as the experiment reads its keys.</summary>
public sealed class Apparatus
{
    private readonly Station blank;
    private readonly Section? tolerances;
    private readonly List<(Setting Entry, BenchInstrument? Instrument)> typed;
    private readonly List<BenchInstrument> instruments = [];
    private readonly List<Channel> settings = [];
    private readonly List<Size> sizes = [];

    /// <param name="blank">A station with no parts, and so no alarms that would ask for any.</param>
    internal Apparatus(Station station, Station blank, Section file, ShownUnits units)
    {
        Station = station;
        this.blank = blank;
        File = file;
        Units = units;
        tolerances = file.Optional("tolerances")?.Section();
        typed = [.. (file.Optional("typed")?.Section()?.Entries() ?? []).Select(entry => (entry, new TypedInstruments(station).Read(entry)))];
    }

    /// <summary>What the parts under test call the flow through them. No file can use this name.</summary>
    public static Measured BenchFlow { get; } = new(Measurand.Flow, "(flow)");

    /// <summary>The whole of it, as its file has it.</summary>
    public Station Station { get; }

    public IReadOnlyList<BenchInstrument> Instruments => instruments;

    /// <summary>In the order in which they are asked for.</summary>
    public IReadOnlyList<Channel> Channels { get; private set; } = [];

    public IReadOnlyList<Size> Sizes => sizes;

    /// <summary>The instrument or meter that gives the flow; null in an experiment that needs none.</summary>
    public string? Flow { get; private set; }

    /// <summary>The meter that gives the flow, if one does.</summary>
    public StationMeter? FlowMeter { get; private set; }

    internal Section File { get; }

    internal ShownUnits Units { get; }

    /// <summary>A station for the engine, of the instruments in use and these parts. Its sensors are exact, since the lab follows each error itself.</summary>
    public Station Bench(IEnumerable<StationMeter> meters, IEnumerable<StationPipe> pipes, IEnumerable<StationPump> pumps) => blank with
    {
        Site = Station.Site with { Atmosphere = NeedsAtmosphere ? Station.Site.Atmosphere : blank.Site.Atmosphere },
        Fluid = Station.Fluid,
        Sensors =
        [
            .. instruments.Select((instrument, index) =>
                instrument.Sensor with { Index = index, Accuracy = default(Accuracy), Wiring = null, Fallback = null }),
            new Sensor(BenchFlow.Name!, instruments.Count, Measurand.Flow, UnitTable.Get("m3/h"), default) { Accuracy = default(Accuracy) },
        ],
        Meters = [.. meters],
        Pipes = [.. pipes],
        Pumps = [.. pumps],
    };

    /// <summary>A liquid's gauge pressures need no barometer, which then is not asked for.</summary>
    internal bool NeedsAtmosphere { get => field || Station.Fluid.IsGas; set; }

    /// <summary>The part that a key names, or else the only one that suits.</summary>
    internal T? Part<T>(string key, IEnumerable<T> suitable, Func<T, string> nameOf, string what)
        where T : class
    {
        T[] all = [.. suitable];
        Setting? setting = all.Length > 1 ? File.Required(key, nameOf(all[0])) : File.Optional(key);
        if (all.Length == 0)
        {
            File.Refuse($"This experiment needs {what}, and {Words.Printable(Station.Path)} has none. Add one there.");
            return null;
        }

        if (setting is not null)
        {
            return setting.OneOf(all, nameOf);
        }

        return all.Length == 1 ? all[0] : null;
    }

    /// <summary>Takes what the station names into the experiment.</summary>
    internal void Use(params Measured?[] values)
    {
        foreach (string? name in values.Select(value => value?.Name))
        {
            if (InstrumentNamed(name) is { } instrument && !instruments.Exists(used => used.Sensor.Name == name))
            {
                instruments.Add(instrument);
            }
        }
    }

    /// <summary>The instrument that a key names, or else the station's own choice.</summary>
    /// <param name="example">Given when it must be one or the other, and not a constant.</param>
    internal Measured? Read(string key, Measured? ofStation, string? example, params Measurand[] accepted)
    {
        Setting? setting = example is null || ofStation?.Name is not null ? File.Optional(key) : File.Required(key, example);
        Measured? measured = setting is null ? ofStation : Named(setting, accepted, []);
        Use(measured);
        return measured;
    }

    /// <summary>Reads <c>flow</c>: a typed instrument, a flow sensor or a meter.</summary>
    /// <param name="underTest">A meter cannot be its own reference.</param>
    internal void ReadFlow(Measured? ofStation, StationMeter? underTest = null)
    {
        ofStation = Station.Pumps.FirstOrDefault(pump => pump.Name == ofStation?.Name) is { } named ? Station.LeadOf(named).Flow : ofStation;
        Setting? setting = ofStation?.Name is null ? File.Required("flow", "bucket") : File.Optional("flow");
        StationMeter[] meters = [.. Station.Meters.Where(meter => meter.Name != underTest?.Name)];
        if (underTest is not null && setting?.Written == underTest.Name)
        {
            setting.Refuse($"'{underTest.Name}' cannot be calibrated against itself. Name another meter, a flow sensor, or a timed fill under 'typed'.");
            return;
        }

        Measured? flow = setting is null ? ofStation : Named(setting, [Measurand.Flow], [.. meters.Select(meter => meter.Name)]);
        Flow = flow?.Name;
        FlowMeter = Array.Find(meters, meter => meter.Name == flow?.Name);
        Use(FlowMeter?.Differential ?? flow, FlowMeter?.Pressure);

        // The station's cutoff is for the sensor that was replaced.
        if (FlowMeter is not null && typed.Find(each => each.Entry.Key == FlowMeter.Differential.Name).Instrument is { } replacement)
        {
            double density = Station.Fluid.Ordinary.Density;
            FlowMeter = FlowMeter with { Cutoff = replacement.Value([replacement.Channels[0].Accuracy?.Fixed ?? 0], density, Station.Site.Gravity) };
        }
    }

    internal Channel AddSetting(string name, BenchUnit unit, string about)
    {
        settings.Add(new Channel(name, unit, about) { IsSetting = true });
        return settings[^1];
    }

    internal Size AddSize(string key, double value, string? unitSymbol = "mm")
    {
        BenchUnit? unit = BenchUnit.Find(unitSymbol);
        Setting? setting = tolerances?.Optional(key);
        double? tolerance = TypedInstruments.ReadAccuracy(setting, unit)?.At(value) is { } stated
            ? setting!.Require(stated, key.EndsWith("height", StringComparison.Ordinal) || stated <= value / 5, "at most a fifth of the value")
            : null;
        sizes.Add(new Size(key, value, unit, tolerance));
        return sizes[^1];
    }

    /// <param name="isWhole">False when the experiment is wrong already, and has not asked for all that it would.</param>
    internal void Finish(bool isWhole)
    {
        Use(Station.Fluid.Temperature, NeedsAtmosphere ? Station.Site.Atmosphere : null);
        Channels = [.. settings, .. instruments.SelectMany(instrument => instrument.Channels)];
        if (!isWhole)
        {
            File.SkipUnknownKeys();
            tolerances?.SkipUnknownKeys();
            return;
        }

        foreach (var (entry, _) in typed.Where(each => each.Instrument is { } instrument && !instruments.Contains(instrument)))
        {
            entry.RefuseKey(
                $"This experiment does not use {Words.Quote(entry.Key)}. Name it where it belongs, as in 'flow: {Words.Printable(entry.Key)}', or remove it.");
        }

        IEnumerable<string> columns = Channels.Select(channel => channel.Name).Concat(PointTable.OwnColumns);
        if (columns.GroupBy(Heading.KeyOf).FirstOrDefault(same => same.Count() > 1) is { } clash)
        {
            File.Refuse($"Two of this experiment's columns would be called '{clash.First()}'. Rename that sensor or instrument.");
        }
    }

    private BenchInstrument? InstrumentNamed(string? name) => typed.Find(each => each.Entry.Key == name).Instrument
        ?? (Station.Sensors.FirstOrDefault(sensor => sensor.Name == name) is { } sensor ? new DirectReading(sensor, Station) : null);

    private Measured? Named(Setting setting, Measurand[] accepted, string[] meters)
    {
        Sensor[] suitable =
            [.. typed.Select(each => each.Instrument?.Sensor).OfType<Sensor>().Concat(Station.Sensors).Where(sensor => accepted.Contains(sensor.Measurand))];
        if (setting.Text() is not { } name || typed.Exists(each => each.Entry.Key == name && each.Instrument is null))
        {
            return null;
        }

        Sensor? found = Array.Find(suitable, sensor => sensor.Name == name);
        if (found is not null || meters.Contains(name))
        {
            return new Measured(found?.Measurand ?? Measurand.Flow, name);
        }

        string others = Words.Suggest(name, suitable.Select(sensor => sensor.Name).Concat(meters).Distinct(), "Name");
        setting.Refuse(
            $"Nothing called {Words.Quote(name)} measures {Words.List(accepted.Select(Measurands.Describe))}. "
            + $"{others}{(others == "" ? "Describe" : " Or describe")} it under 'typed'.");
        return null;
    }
}
