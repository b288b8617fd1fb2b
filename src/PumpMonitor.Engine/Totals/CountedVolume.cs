using PumpMonitor.Engine.Signals;

namespace PumpMonitor.Engine.Totals;

/// <summary>The volume of a pulse meter, a well or a tank. It is counted, so it loses nothing to a changing rate, a bad sample or a gap.</summary>
/// <param name="counted">The cubic metres since the sample before. It is bad while nothing can be counted.</param>
public sealed class CountedVolume(Signal counted, Accuracy? accuracy) : Total(counted)
{
    /// <summary>Whether what cannot be counted yet is counted later. The sum is then short, and not shown, while the input is bad.</summary>
    public bool CountsInArrears { get; init; }

    public override Reading Value => CountsInArrears && !Latest.Input.IsUsable ? Latest.Input : base.Value;

    internal override void Add(Reading sample, SampleClock clock) => Sum += sample.IsUsable ? sample.Value : 0;

    internal override double HalfWidthAfter(Reading rate, double rateHalfWidth) => accuracy is { Fixed: 0 } ? accuracy.Value.At(Sum) : double.NaN;
}
