namespace PumpMonitor.Engine.Signals;

/// <summary>The reading of every signal of a graph at one moment, in SI units.</summary>
public sealed class SignalValues
{
    internal SignalValues(Reading[] readings) => Readings = readings;

    internal Reading[] Readings { get; }

    /// <summary>Whether this is the copy in which <see cref="ErrorPropagation"/> moves one source at a time.</summary>
    internal bool IsForNudging { get; set; }

    public ref Reading this[Signal signal] => ref Readings[signal.Index];

    /// <summary>NaN when the reading is not usable, or when the station has no such signal.</summary>
    public double ValueOf(Signal? signal) => signal is { } known ? Readings[known.Index].Value : double.NaN;

    /// <summary>The readings of signals that were added to the graph one after another.</summary>
    public Span<Reading> Slice(Signal first, int count) => Readings.AsSpan(first.Index, count);
}
