using PumpMonitor.Engine.Frames;
using PumpMonitor.Engine.Values;
using PumpMonitor.Lab.Experiments;
using PumpMonitor.Lab.Instruments;
using PumpMonitor.Lab.Setup;
using PumpMonitor.Monitoring;

namespace PumpMonitor.Lab.Analysis;

/// <summary>Runs a point through the monitor's own engine: first the flow meter, then the part under test at that flow.</summary>
internal sealed class BenchEngine
{
    private static readonly TimeSpan Step = TimeSpan.FromSeconds(1);

    private readonly Experiment experiment;
    private readonly Func<Size, double> sizes;
    private readonly Station bench;
    private readonly StationMonitor ofFlow;
    private readonly StationMonitor ofPart;
    private long samples;

    public BenchEngine(Experiment experiment, Func<Size, double> sizes)
    {
        this.experiment = experiment;
        this.sizes = sizes;
        bench = experiment.Bench(sizes);
        ofFlow = new StationMonitor(Apparatus.Bench(Apparatus.FlowMeter is { } meter ? [meter] : [], [], []), Step);
        ofPart = new StationMonitor(bench, Step);
    }

    private Apparatus Apparatus => experiment.Apparatus;

    /// <param name="channels">A value for each of them.</param>
    /// <param name="meterError">How far the flow meter is to be wrong, in its own half-widths.</param>
    public (Readout At, Row Row) Run(IReadOnlyDictionary<string, double> channels, double meterError = 0)
    {
        double Condition(Measured? measured) => measured?.Name is { } name ? channels[name] : measured?.Constant ?? 20;
        double atmosphere = Math.Clamp(Condition(bench.Site.Atmosphere), 1e3, 1e6);
        Readout at = new()
        {
            Fluid = bench.Fluid.At(Condition(bench.Fluid.Temperature), new AbsolutePressure(atmosphere)).Value,
            Gravity = bench.Site.Gravity,
            Atmosphere = atmosphere,
            Channels = channels,
            Sizes = sizes,
        };
        Row row = new();
        Reading[] readings = new Reading[bench.Sensors.Count];
        foreach (var (index, instrument) in Apparatus.Instruments.Index())
        {
            double[] read = Read(instrument, at);
            string? fault = instrument.Fault(read);
            readings[index] = at.Sensors[instrument.Sensor.Name] = at.Require(fault is null, fault!) ? instrument.Value(read, at.Fluid.Density, at.Gravity) : 0;
        }

        if (at.Failure is null && FindFlow(at, readings, meterError))
        {
            readings[^1] = Apparatus.Flow is null ? 0 : at.Flow;
            at.Frame = Sample(ofPart, readings);
            experiment.Reduce(at, row);
        }

        return (at, row);
    }

    internal static double[] Read(BenchInstrument instrument, Readout at) => [.. instrument.Channels.Select(channel => at[channel])];

    private bool FindFlow(Readout at, Reading[] readings, double meterError)
    {
        at.Frame = Sample(ofFlow, readings);

        // The engine refuses what cannot be true, such as a pressure below vacuum.
        foreach (Sensor sensor in bench.Sensors)
        {
            _ = at[sensor.Name, MeasuredValues.Of(sensor.Measurand)];
        }

        if (Apparatus.Flow is not { } name)
        {
            return at.Failure is null;
        }

        double flow = at[name, MeasuredValues.Flow];
        if (Apparatus.FlowMeter is not null)
        {
            at.MeterHalfWidth = at.Frame.UncertaintyOf(at.Frame.Layout.Find(name, MeasuredValues.Flow)!) / MeasuredValues.Flow.PerSi ?? 0;
            at.UncertainIf(flow == 0 && Apparatus.FlowMeter.Cutoff > 0, $"{name}: within its cutoff, so the flow is taken as zero");
        }

        at.Flow = flow + (meterError * at.MeterHalfWidth);
        return at.Failure is null;
    }

    private Frame Sample(StationMonitor engine, Reading[] readings)
    {
        engine.Sample(Step * ++samples, DateTimeOffset.UnixEpoch, readings);
        return engine.TakeFrame();
    }
}
