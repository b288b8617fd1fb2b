using PumpMonitor.Engine.Signals;

namespace PumpMonitor.Engine.Alarms;

/// <summary>Tells when an alarm cannot be judged because an instrument has failed, as opposed to waiting for steady running or the like.</summary>
internal sealed class BlindnessDetector
{
    private const QualityReasons OfInstrument = QualityReasons.SensorFault | QualityReasons.MeterFault | QualityReasons.StandIn
        | QualityReasons.Fallback | QualityReasons.UpperBound | QualityReasons.LowerBound;

    // A lone bad sample must not rewrite the topic of every alarm.
    private static readonly TimeSpan Delay = TimeSpan.FromSeconds(10);

    private readonly Signal[] suspects;
    private readonly EvidenceTimer change = new(forgetAfter: Delay);

    /// <param name="inputs">What the alarm reads in every sample.</param>
    /// <param name="evidence">Further signals that its verdict rests on.</param>
    public BlindnessDetector(Station station, Graph graph, IReadOnlyList<Signal> inputs, IEnumerable<Signal> evidence)
    {
        HashSet<Signal> sources = graph.SourcesOf([.. inputs, .. evidence]);
        suspects = [.. station.Sensors.Select(Signal.Of).Where(sources.Contains).Concat(inputs)];
    }

    /// <summary>After the delay.</summary>
    public bool IsBlind { get; set; }

    /// <returns>Why the alarm is blind in this sample; null when it is not.</returns>
    public string? Update(bool hasNoVerdict, SignalValues signals, SampleClock clock)
    {
        string? reason = hasNoVerdict ? FindFailure(signals) : null;
        if (IsBlind == (reason is not null))
        {
            change.AddAbsent(clock.SinceLast);
            return reason;
        }

        change.AddPresent(clock.SinceLast);
        if (change.Held >= Delay)
        {
            IsBlind = !IsBlind;
            change.Held = null;
        }

        return reason;
    }

    private string? FindFailure(SignalValues signals)
    {
        foreach (Signal suspect in suspects)
        {
            if (signals[suspect].Has(OfInstrument))
            {
                return signals[suspect].Reason;
            }
        }

        return null;
    }
}
