using PumpMonitor.Monitoring.Baselines;

namespace PumpMonitor.Monitoring.SteadyState;

/// <summary>
/// Does what is too slow for every sample and must not wait for a frame. It averages the sensors over blocks of a few seconds, tells
/// from them what is steady, and works out the findings with their uncertainties.
/// </summary>
internal sealed class SteadyStateAnalyzer : ITracker
{
    private static readonly TimeSpan BlockLength = TimeSpan.FromSeconds(3);

    private readonly MonitoredPart[] parts;
    private readonly SteadyStateDetector[] detectors;
    private readonly Finding[] findings;
    private readonly SampleAverager averager;
    private readonly GraphStep[] stepsOfSteadiness;
    private readonly GraphStep[] stepsOfFindings;
    private readonly ErrorPropagation errors;
    private readonly SignalValues block;
    private TimeSpan blockDuration;

    /// <param name="plan">It must be complete, so the alarms are made first.</param>
    /// <param name="otherTrackers">Those that run before this one.</param>
    public SteadyStateAnalyzer(StationModel model, DiagnosticsPlan plan, IEnumerable<ITracker> otherTrackers)
    {
        Graph graph = plan.Graph;
        parts = [.. model.MonitoredParts];
        detectors = [.. parts.Select(part => part.Steadiness), .. plan.Detectors];
        findings = [.. plan.Findings];
        averager = new SampleAverager(model.Station, BlockLength, otherTrackers);
        block = graph.NewValues();
        stepsOfSteadiness = graph.StepsFor(
        [
            .. detectors.SelectMany(detector => detector.Inputs),
            .. parts.Select(part => part.IsSound),
            .. parts.SelectMany(part => part.MarginLoss?.Inputs ?? []),
        ]);

        GraphStep[] allStepsOfFindings = graph.StepsFor(findings.Select(finding => finding.Source));
        stepsOfFindings = [.. allStepsOfFindings.Except(stepsOfSteadiness)];
        errors = new ErrorPropagation(graph, plan.ErrorSources, allStepsOfFindings);
    }

    /// <summary>Gives each block, and the time that it stands for.</summary>
    public event Action<SignalValues, TimeSpan>? BlockAnalysed;

    public IEnumerable<Signal> Inputs => detectors.SelectMany(detector => detector.SampleInputs);

    public IEnumerable<Signal> Outputs => detectors.Select(detector => detector.IsSteady);

    public void Update(SignalValues signals, SampleClock clock)
    {
        if (detectors.Length == 0)
        {
            return;
        }

        averager.Add(signals);
        foreach (SteadyStateDetector detector in detectors)
        {
            detector.OnSample(signals, clock);
        }

        blockDuration += clock.Step;
        if (blockDuration >= BlockLength)
        {
            averager.TakeInto(block, signals);
            UpdateSteadiness(signals, clock.Now);
            UpdateFindings(signals);
            BlockAnalysed?.Invoke(block, blockDuration);
            blockDuration = TimeSpan.Zero;
        }
    }

    private void UpdateSteadiness(SignalValues sample, TimeSpan now)
    {
        GraphStep.RunAll(stepsOfSteadiness, block);
        foreach (SteadyStateDetector detector in detectors)
        {
            block[detector.IsSteady] = detector.OnBlock(block, now);
            sample[detector.IsSteady] = block[detector.IsSteady];
        }

        // With no baseline, a pump's NPSH margin is compared with its first sound running.
        foreach (MonitoredPart part in parts)
        {
            if (part.Steadiness.HoldsDuty && block[part.IsSound].IsUsable)
            {
                part.MarginLoss?.OfferReference(block);
            }
        }
    }

    // Uncertainty is costly, so it is worked out only when a finding has a value.
    private void UpdateFindings(SignalValues sample)
    {
        GraphStep.RunAll(stepsOfFindings, block);
        bool hasPropagated = false;
        foreach (Finding finding in findings)
        {
            Reading found = block[finding.Source];
            if (found.IsUsable && !hasPropagated)
            {
                errors.Propagate(block);
                hasPropagated = true;
            }

            finding.Update(sample, found, errors.HalfWidthOf(finding.Source), blockDuration);
        }
    }
}
