using PumpMonitor.Engine.Frames;
using PumpMonitor.Engine.Physics;
using PumpMonitor.Engine.Signals;
using PumpMonitor.Engine.Totals;
using PumpMonitor.Stations.Baselines;
using PumpMonitor.Stations.Text;

namespace PumpMonitor.Engine.Baselines;

/// <summary>
/// Does what is too slow for every sample and must not wait for a frame. It averages the sensors over blocks of a few seconds, tells
/// from them what is steady, and works out the findings with their uncertainties.
/// </summary>
internal sealed class Examiner : ITracker
{
    private static readonly TimeSpan BlockLength = TimeSpan.FromSeconds(3);

    private readonly StationModel model;
    private readonly Steadiness[] steadinesses;
    private readonly Finding[] findings;
    private readonly Signal[] tracked;
    private readonly SampleWindow[] windows;
    private readonly Step[] firstSteps, laterSteps;
    private readonly ErrorPropagation propagation;
    private readonly Reading[] block;
    private readonly double[] halfWidths;
    private TimeSpan duration;

    /// <summary>It must be made after the alarms, which ask for the findings.</summary>
    public Examiner(StationModel model)
    {
        (this.model, steadinesses, findings) = (model, [.. model.Agenda.Steadinesses], [.. model.Agenda.Findings]);
        tracked = [.. model.Trackers.SelectMany(tracker => tracker.Outputs)];
        windows = steadinesses.Length == 0 ? [] : SampleWindow.For(model.Station, BlockLength);
        Step[] ofFindings = model.Graph.StepsFor(findings.Select(finding => finding.Source));
        firstSteps = model.Graph.StepsFor(steadinesses.SelectMany(steadiness => steadiness.Inputs)
            .Concat(model.Agenda.Subjects.SelectMany(subject => (Signal[])[subject.Sound, .. subject.Margin?.Inputs ?? []])));
        laterSteps = [.. ofFindings.Except(firstSteps)];
        propagation = new ErrorPropagation(model.Graph, model.ErrorSources, ofFindings);
        block = model.Graph.NewSignals();
        halfWidths = new double[block.Length];
    }

    /// <summary>Told of each block, and the time that it stands for.</summary>
    public Action<Reading[], TimeSpan>? OnBlock { get; set; }

    public IEnumerable<Signal> Inputs => steadinesses.SelectMany(steadiness => steadiness.Running);

    public IEnumerable<Signal> Outputs => steadinesses.Select(steadiness => steadiness.Gate);

    /// <summary>Runs the station's formulas on each point, as they are today.</summary>
    /// <returns>In whole sentences, what of it cannot serve.</returns>
    public List<string> Use(Baseline baseline)
    {
        List<string> misfits =
        [
            .. baseline.Parts.Keys.Where(part => !model.Agenda.Subjects.Exists(subject => subject.Part == part))
                .Select(part => $"The baseline of {Words.Quote(part)} is not used, since the station has no such pump or measured pipe."),
        ];
        foreach (Subject subject in model.Agenda.Subjects)
        {
            subject.Comparisons.ForEach(comparison => comparison.Forget());
            subject.Margin?.Forget();
            Step[] steps = model.Graph.StepsFor(subject.Inputs);
            ErrorPropagation? errors = null;
            Dictionary<Comparison, string?> refusals = [];

            // The margin is compared with the duty at which the pump ran longest.
            foreach (BaselinePoint point in baseline[subject.Part].OrderByDescending(point => point.Duration))
            {
                Reading[] signals = model.Graph.NewSignals();
                model.Station.Sensors.Select(point.ReadingOf).ToArray().CopyTo(signals, 0);
                signals[subject.Steadiness.Gate.Index] = 1;
                Step.RunAll(steps, signals);
                (errors ??= new ErrorPropagation(model.Graph, model.ErrorSources, steps)).Propagate(signals, halfWidths);
                subject.Comparisons.ForEach(comparison => refusals[comparison] = comparison.Remember(signals, halfWidths));
                subject.Margin?.Remember(signals);
            }

            misfits.AddRange(refusals.Where(each => !each.Key.HasPoints).GroupBy(each => each.Value, each => each.Key.Key.Key).Select(keys =>
                $"The baseline of {subject.Part} gives no {Words.List(keys)}, so their alarms are off ({keys.Key})."));
        }

        return misfits;
    }

    public void Update(Reading[] signals, SampleClock clock)
    {
        for (int i = 0; i < windows.Length; i++)
        {
            windows[i].Add(signals[i]);
        }

        foreach (Steadiness steadiness in steadinesses)
        {
            steadiness.OnSample(signals, clock.Now, followsGap: clock.Step != clock.SinceLast);
        }

        if ((duration += clock.Step) >= BlockLength && steadinesses.Length > 0)
        {
            Examine(signals, clock.Now);
            OnBlock?.Invoke(block, duration);
            duration = TimeSpan.Zero;
        }
    }

    private void Examine(Reading[] signals, TimeSpan now)
    {
        for (int i = 0; i < windows.Length; i++)
        {
            block[i] = windows[i].Take();
        }

        foreach (Signal signal in tracked)
        {
            block[signal.Index] = signals[signal.Index];
        }

        Step.RunAll(firstSteps, block);
        foreach (Steadiness steadiness in steadinesses)
        {
            signals[steadiness.Gate.Index] = block[steadiness.Gate.Index] = steadiness.OnBlock(block, now);
        }

        foreach (Subject subject in model.Agenda.Subjects)
        {
            if (subject.Steadiness.IsLevel && block[subject.Sound.Index].IsUsable)
            {
                subject.Margin?.Remember(block);
            }
        }

        Step.RunAll(laterSteps, block);
        bool hasPropagated = false;
        foreach (Finding finding in findings)
        {
            Reading found = block[finding.Source.Index];
            if (found.IsUsable && !hasPropagated)
            {
                propagation.Propagate(block, halfWidths);
                hasPropagated = true;
            }

            finding.Update(signals, found, halfWidths[finding.Source.Index], duration);
        }
    }
}
