using PumpMonitor.Engine.Signals;

namespace PumpMonitor.Engine.Totals;

/// <summary>The volume of a pulse meter. It is counted, so it loses nothing to a changing rate, a bad sample or a gap.</summary>
/// <param name="counted">The cubic metres since the sample before.</param>
internal sealed class CountedVolume(Signal counted, Accuracy? accuracy) : Total(counted)
{
    public override void Add(Reading sample, SampleClock clock) => Sum += sample.Value;

    public override double HalfWidthAfter(Reading rate, double rateHalfWidth) => accuracy is { Fixed: 0 } ? accuracy.Value.At(Sum) : double.NaN;
}
