using PumpMonitor.Engine.Alarms;
using PumpMonitor.Engine.Baselines;
using PumpMonitor.Engine.Frames;
using PumpMonitor.Engine.Physics;
using PumpMonitor.Engine.Signals;
using PumpMonitor.Engine.Totals;
using PumpMonitor.Stations.Baselines;

namespace PumpMonitor.Engine;

/// <summary>
/// Turns readings into frames, totals and alarm notices. Alarms and totals see every sample; a frame stands for all samples
/// since the frame before. It does no I/O, reads no clock, and serves one caller at a time.
/// </summary>
public sealed class StationEngine
{
    private readonly Run? run;
    private readonly StationModel model;
    private readonly ReadingScreen screen;
    private readonly SampleClock clock;
    private readonly SampleWindow[] windows;
    private readonly Total[] totals;
    private readonly ITracker[] trackers;
    private readonly Signal[] tracked;
    private readonly Step[] stepsOfSample, stepsOfFrame;
    private readonly (Field Field, Signal Signal, Total? Total)[] outputs;
    private readonly ErrorPropagation propagation;
    private readonly Reading[] sampleSignals;
    private readonly Reading[] frameSignals;
    private readonly double[] halfWidths;
    private WallTime wallTime;
    private long frames;

    /// <param name="nominalStep">The expected time between samples, by which the first gaps are known.</param>
    /// <param name="run">Null for a replay.</param>
    /// <param name="neverAGap">Steps up to this long count, whatever the usual one.</param>
    public StationEngine(
        Station station, TimeSpan nominalStep, Action<AlarmEvent>? onAlarmEvent = null, Run? run = null, MonitorFaults? faults = null, TimeSpan neverAGap = default)
    {
        this.run = run;
        model = new StationModel(station, countsPulses: run is not null, faults);
        screen = new ReadingScreen(station);
        clock = new SampleClock(nominalStep, neverAGap);
        windows = SampleWindow.For(station, station.Sampling.PublishEvery);
        totals = [.. model.Sources.Select(source => source.Total).OfType<Total>()];
        Alarms = new AlarmManager(model, run, onAlarmEvent ?? (_ => { }));
        Examiner = new Examiner(model);
        trackers = [.. model.Trackers, Examiner];
        tracked = [.. trackers.SelectMany(tracker => tracker.Outputs)];
        stepsOfSample = model.Graph.StepsFor([.. Alarms.Inputs, .. totals.Select(total => total.Input), .. trackers.SelectMany(tracker => tracker.Inputs)]);
        stepsOfFrame = model.Graph.AllSteps();
        outputs = [.. Layout.Fields.Zip(model.Sources, (field, source) => (field, source.Signal, source.Total))];
        propagation = new ErrorPropagation(model.Graph, model.ErrorSources);
        (sampleSignals, frameSignals) = (model.Graph.NewSignals(), model.Graph.NewSignals());
        halfWidths = new double[frameSignals.Length];
    }

    public FrameLayout Layout => model.Layout;

    public AlarmManager Alarms { get; }

    public IReadOnlyList<Omission> Omissions => [.. model.Omissions, .. model.Agenda.Omissions];

    /// <summary>So that "no alarm" does not pass for "no cavitation".</summary>
    public IEnumerable<string> PumpsNotWatchedForCavitation => model.Station.Pumps
        .Select(pump => pump.Name)
        .Where(pump => !model.Station.Fluid.IsGas && !Alarms.Ids.Contains($"{pump}/{NpshCondition.Cavitation.Name}"));

    /// <summary>The time that the last sample stands for: zero for the first, and after a gap.</summary>
    public TimeSpan LastStep => clock.Step;

    /// <summary>The parts whose alarms wait for a baseline.</summary>
    public IEnumerable<string> PartsWithoutBaseline =>
        model.Agenda.Subjects.Where(subject => subject.Comparisons is [_, ..] all && !all.Exists(each => each.HasPoints)).Select(subject => subject.Part);

    internal StationModel Model => model;

    internal Examiner Examiner { get; }

    /// <summary>What to compare with from now on. It may be changed while running.</summary>
    /// <returns>In whole sentences, what of it cannot serve, as after a sensor was renamed.</returns>
    public IReadOnlyList<string> Use(Baseline baseline) => Examiner.Use(baseline);

    /// <param name="elapsed">Monotonic, for delays and totals.</param>
    /// <param name="readings">One for each of the station's sensors, in their order.</param>
    /// <param name="counted">Likewise, in a live run: the cubic metres that each pulse meter counted since the sample before.</param>
    public void Sample(TimeSpan elapsed, WallTime time, ReadOnlySpan<Reading> readings, ReadOnlySpan<double> counted = default)
    {
        clock.Advance(elapsed);
        wallTime = time;
        screen.Apply(readings, sampleSignals);
        for (int i = 0; i < windows.Length; i++)
        {
            windows[i].Add(sampleSignals[i]);
            if (model.Counted[i] is { } signal)
            {
                sampleSignals[signal.Index] = counted[i];
            }
        }

        Step.RunAll(stepsOfSample, sampleSignals);
        foreach (ITracker tracker in trackers)
        {
            tracker.Update(sampleSignals, clock);
        }

        foreach (Total total in totals)
        {
            total.Add(sampleSignals[total.Input.Index], clock);
        }

        Alarms.Update(sampleSignals, clock, time);
    }

    public Frame TakeFrame()
    {
        for (int i = 0; i < windows.Length; i++)
        {
            frameSignals[i] = windows[i].Take();
        }

        foreach (Signal signal in tracked)
        {
            frameSignals[signal.Index] = sampleSignals[signal.Index];
        }

        Step.RunAll(stepsOfFrame, frameSignals);
        propagation.Propagate(frameSignals, halfWidths);
        Reading[] values = new Reading[outputs.Length];
        double[] uncertainties = new double[values.Length];
        foreach (var ((_, key, index), signal, total) in outputs)
        {
            Reading value = total?.Value ?? frameSignals[signal.Index];
            double halfWidth = total?.HalfWidthAfter(frameSignals[signal.Index], halfWidths[signal.Index]) ?? halfWidths[signal.Index];
            Step.Copy(value with { Value = value.Value * key.PerSi }, ref values[index]);
            uncertainties[index] = value.IsUsable && !key.IsFlag ? halfWidth * key.PerSi : double.NaN;
        }

        return new Frame(Layout, run, ++frames, wallTime, values, uncertainties, Alarms.ActiveIds);
    }

    /// <summary>The kilowatts behind a pump's efficiency or specific energy in the last frame. Neither tells them when nothing is delivered.</summary>
    public double PowerBehind(Field field)
    {
        PumpMotion pump = model.Motions[field.Part];
        return frameSignals[(field.Definition == Keys.Efficiency ? pump.ShaftPower : pump.ElectricalPower)!.Value.Index].Value * Keys.Power.PerSi;
    }

    /// <summary>As of the last sample, in the key's unit.</summary>
    public double TotalOf(Field field) => model.Sources[field.Index].Total!.Sum * field.Definition.PerSi;

    /// <summary>Totals that are not known go on summing, but are neither published nor held against limits.</summary>
    public void SetTotalsKnown(bool areKnown)
    {
        foreach (Total total in totals)
        {
            total.IsKnown = areKnown;
        }
    }

    /// <summary>Adds what earlier runs summed, in the key's unit. Its half-width is NaN when they had none.</summary>
    public void AddToTotal(Field field, double sum, double halfWidth) =>
        model.Sources[field.Index].Total!.AddEarlier(sum / field.Definition.PerSi, halfWidth / field.Definition.PerSi);

    /// <summary>
    /// What each sensor and meter adds to a value's half-width in the last frame, largest first, in the key's unit.
    /// NaN for one that has no accuracy.
    /// </summary>
    public IReadOnlyList<(string Source, double HalfWidth)> ErrorBudget(Field field)
    {
        List<(string Source, double HalfWidth)> budget = [];
        propagation.Propagate(frameSignals, halfWidths, (source, signal, effect) =>
        {
            if (signal == model.Sources[field.Index].Signal && effect != 0)
            {
                budget.Add((source.Name, effect * field.Definition.PerSi));
            }
        });
        return [.. budget.OrderByDescending(part => part.HalfWidth)];
    }
}
