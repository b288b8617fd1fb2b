using PumpMonitor.Sensors.Gpio;

namespace PumpMonitor.Sensors.Pulses;

/// <summary>The volume comes from the edges' sequence numbers, so a full queue loses none of it. The rate comes from their times.</summary>
internal sealed class PulseDriver(IGpioInput line, PulseWiring meter, TimeProvider time) : IDriver
{
    // In multiples of the meter's highest rate: no flow gives pulses this fast, and no two pulses come this close.
    private const double ImpossibleRate = 2, BounceRate = 10;

    // Shorter than a sensor fault takes to raise, so that starting beside a stopped pump raises none.
    private static readonly TimeSpan FirstWait = TimeSpan.FromSeconds(2);

    private readonly Edge[] edges = new Edge[Edge.QueueLength];
    private readonly long openedAt = time.GetTimestamp();
    private long pulseSeenAt = time.GetTimestamp();
    private uint sequence;
    private long? lastPulse;
    private double? hertz;
    private bool hasBounced;

    public void Read(Span<Sample> samples)
    {
        long pulses = Count(edges.AsSpan(0, line.TakeEdges(edges)));
        TimeSpan quiet = time.GetElapsedTime(pulseSeenAt);
        if (quiet >= meter.ZeroAfter)
        {
            (lastPulse, hertz) = (null, null);
        }

        // While a pulse is overdue, the rate is at most one pulse in the time since the last.
        double rate = hertz is { } known ? Math.Min(known, 1 / quiet.TotalSeconds) : 0;
        bool isImpossible = hertz > ImpossibleRate * meter.MaxHertz;
        Reading flow = rate * meter.VolumePerPulse;
        flow = isImpossible ? Reading.Bad("pulses come far faster than its range allows: interference, bounce or a wrong volume per pulse")
            : quiet >= meter.ZeroAfter ? flow
            : hertz is null && time.GetElapsedTime(openedAt) < FirstWait ? Reading.Bad("waiting for its first pulses")
            : flow.UncertainIf(hertz is null, "too few pulses yet to tell the rate", QualityReasons.Imprecise)
                .UncertainIf(rate < hertz / 2, "its pulses have slowed or stopped; the flow is at most this", QualityReasons.Imprecise)
                .UncertainIf(hasBounced, "its contact bounces; lengthen 'debounce'", QualityReasons.Implausible);
        samples[0] = new Sample(flow, rate, "Hz") { Counted = isImpossible ? 0 : pulses * meter.VolumePerPulse };
    }

    public void Dispose() => line.Dispose();

    private long Count(ReadOnlySpan<Edge> taken)
    {
        long pulses = 0, intervals = 0;
        long? from = lastPulse;
        hasBounced &= taken.IsEmpty;
        foreach (Edge edge in taken)
        {
            uint step = unchecked(edge.Sequence - sequence);
            sequence = edge.Sequence;
            if (step == 1 && edge.Nanoseconds - lastPulse < 1e9 / (BounceRate * meter.MaxHertz))
            {
                hasBounced = true;
                continue;
            }

            pulses += step;
            intervals += from is null ? 0 : step;
            from ??= edge.Nanoseconds;
            lastPulse = edge.Nanoseconds;
        }

        if (pulses > 0)
        {
            (pulseSeenAt, hertz) = (time.GetTimestamp(), intervals == 0 ? null : intervals * 1e9 / (lastPulse - from));
        }

        return pulses;
    }
}
