using PumpMonitor.Lab.Analysis;
using PumpMonitor.Lab.Experiments;
using PumpMonitor.Lab.Instruments;
using PumpMonitor.Lab.Readings;
using PumpMonitor.Lab.Setup;
using PumpMonitor.Simulation.Bench;

namespace PumpMonitor.Lab.Benches;

/// <summary>An experiment on a simulated rig. Every size, meter and instrument is as wrong as its file allows, and the analysis never sees the truth.</summary>
public sealed class Rehearsal : IBench
{
    private const double FillSeconds = 40;
    private const double TurnsToOpen = 5;

    private readonly Experiment experiment;
    private readonly Func<TimeSpan, Task> wait;
    private readonly BenchRig rig;
    private readonly double density;
    private readonly double meterError;
    private readonly Dictionary<Channel, ImperfectInstrument> instruments = [];
    private Dictionary<Channel, double> truth = [];
    private double position = 1;

    /// <param name="wait">Lets a sample's time pass, or does not.</param>
    public Rehearsal(Experiment experiment, int seed, Func<TimeSpan, Task> wait)
    {
        this.experiment = experiment;
        this.wait = wait;
        SeededRandom random = new(seed);
        Dictionary<Size, double> sizes = Apparatus.Sizes.ToDictionary(size => size, size => size.Value + random.Within(size.Tolerance ?? 0));
        Station built = experiment.Bench(size => sizes[size]);
        if (Apparatus.FlowMeter is { } meter)
        {
            built = built with { Meters = [.. built.Meters, meter] };
        }

        rig = experiment switch
        {
            MeterCalibration calibration => new MeterRig(built, calibration.Meter.Throat!, random),
            Traverse => new TraverseRig(built, random),
            PipeFriction => new FrictionRig(built, random),
            FittingLoss fitting => new FittingRig(built, fitting.OutletDiameter is { } outlet ? sizes[outlet] : null, fitting.Opening is not null, random),
            PumpTest test => new PumpRig(built, test.Pump.Curve, test.CatalogueSpeed, random),
            NpshTest test => new NpshRig(built, test.Pump.Curve, test.CatalogueSpeed, random),
            _ => throw new ArgumentException("This experiment has no simulated rig.", nameof(experiment)),
        };
        Fluid fluid = BenchRig.FluidOf(built with { Pumps = [] });
        density = fluid.Density;
        meterError = random.Within(Apparatus.FlowMeter?.Accuracy ?? Apparatus.FlowMeter?.Throat?.AtDifferential(1e4, fluid).Value.RelativeUncertainty ?? 0);

        // An instrument's full scale is the greater of its readings at the two ends of the plan.
        IReadOnlyList<double> plan = rig.Plan.Count > 0 ? rig.Plan : [1];
        Dictionary<Channel, double>[] extremes = [TruthAt(plan[0], 0.5), TruthAt(plan[^1], 0.4)];
        foreach (Channel channel in extremes[0].Keys)
        {
            double fullScale = extremes.Max(each => Math.Abs(each[channel]));
            instruments[channel] = new ImperfectInstrument(channel.Accuracy, fullScale, channel.IsWired ? channel.Sensor : null, random);
        }

        Prepare(1);
    }

    public double Dial { get; private set; } = 1;

    /// <summary>What <see cref="Set"/> moves, as a channel so that it can be typed.</summary>
    public Channel DialChannel => rig.DialsNpsh ? new("NPSH", BenchUnit.Get("m"), "") : new("flow", BenchUnit.Get("%"), "");

    /// <summary>Stopped and vented, for a zero.</summary>
    public bool IsAtRest { get; set; }

    private Apparatus Apparatus => experiment.Apparatus;

    private Channel? Setting => Apparatus.Channels.FirstOrDefault(channel => channel.IsSetting);

    // The depth at the far wall, or the opening of an open valve.
    private double FullSetting =>
        experiment is Traverse ? Apparatus.Sizes[0].Value : Setting?.Unit.SiSymbol switch { "rad" => Math.PI / 2, "turns" => TurnsToOpen, _ => 1 };

    /// <summary>Sets the rig for a point of its plan.</summary>
    /// <returns>Whether the plan has that point.</returns>
    public bool Prepare(int point)
    {
        bool isPlanned = point <= rig.Plan.Count;
        if (isPlanned && rig is FittingRig fitting && Setting is not null)
        {
            position = fitting.Openings[point - 1];
        }

        Set(isPlanned ? rig.Plan[point - 1] : Dial);
        return isPlanned;
    }

    public void Set(double dial)
    {
        Dial = dial;
        truth = TruthAt(dial, position);
    }

    /// <summary>Moves the probe, or the valve under test.</summary>
    public void Move(double setting)
    {
        position = setting / FullSetting;
        Set(Dial);
    }

    /// <summary>What a person would read off an instrument now, or find a setting at.</summary>
    public double Show(Channel channel) => channel.IsSetting ? position * FullSetting : instruments[channel].ByEye(truth[channel]);

    public async Task<IReadOnlyList<Reading>> SampleAsync()
    {
        TimeSpan period = Apparatus.Station.Sampling.Period;
        await wait(period);
        double Truth(Channel channel) => IsAtRest && channel.ReadsZeroAtRest ? 0 : truth[channel];
        return [.. Apparatus.Channels.Where(channel => channel.IsWired).Select(channel => instruments[channel].Sample(Truth(channel), period))];
    }

    public DateTimeOffset? CorrectedAt(Channel channel) => null;

    /// <summary>The rig's own value of a result, in SI units; null where it has none.</summary>
    public double? TruthOf(Finding finding)
    {
        var column = finding.Column;
        var at = finding.At?.Value ?? 0;
        return rig switch
        {
            MeterRig meter when column == MeterCalibration.Coefficient => meter.Meter.DischargeCoefficientAt(at),
            TraverseRig traverse when column == Column.Flow => traverse.Flow * Dial,
            TraverseRig traverse when column == Traverse.ProfileFactor => traverse.ProfileFactor,
            FrictionRig pipe when column == PipeFriction.Factor => Friction.Factor(at, pipe.Pipe.Roughness / pipe.Pipe.Diameter),
            FrictionRig pipe when column == PipeFriction.Roughness => pipe.Pipe.Roughness,
            FittingRig fitting when column == FittingLoss.Coefficient => fitting.CoefficientAt(at / FullSetting),
            FittingRig fitting when column == FittingLoss.Kv => fitting.FlowCoefficientAt(at / FullSetting),
            NpshRig pump when column == NpshTest.Required => pump.Required,
            NpshRig pump when column == NpshTest.FullHead => pump.FullHead,
            PumpRig pump when column == BestEfficiency.Flow => pump.Best.Flow,
            PumpRig pump when column == BestEfficiency.Head => pump.Best.Head,
            PumpRig pump when column == BestEfficiency.Efficiency => pump.Best.Efficiency,
            PumpRig pump when column == PumpTest.ShutOffHead => pump.ShutOffHead,
            PumpRig pump when column == PumpTest.HeadDeviation => -pump.Wear,
            _ => null,
        };
    }

    private Dictionary<Channel, double> TruthAt(double dial, double at)
    {
        Dictionary<Channel, double> values = [];
        double gravity = Apparatus.Station.Site.Gravity;
        foreach (var (instrument, sensed) in Apparatus.Instruments.Zip(rig.Sense(dial, at)))
        {
            double value = instrument.Sensor.Name == Apparatus.FlowMeter?.Differential.Name ? sensed * Math.Pow(1 + meterError, 2) : sensed;
            values[instrument.Channels[0]] = instrument switch
            {
                ManometerReading tube => Manometer.Deflection(value, tube.GaugeDensity, density, gravity) / tube.Sine,
                TimedFill fill => value * FillSeconds * (fill.IsWeighed ? density : 1),
                _ => value,
            };
            if (instrument is TimedFill timed)
            {
                values[timed.Time] = FillSeconds;
            }
        }

        return values;
    }
}
