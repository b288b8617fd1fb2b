using PumpMonitor.Engine.Signals;

namespace PumpMonitor.Engine.Totals;

/// <summary>A rate summed over time, by trapezoids between usable samples. A gap adds nothing.</summary>
/// <param name="isExact">For a time, which has no instrument behind it.</param>
internal sealed class Integral(Signal rate, bool isExact = false) : Total(rate)
{
    private (TimeSpan Time, double Rate)? last;
    private double secondsWithoutError;
    private double lastRateHalfWidth = double.NaN;
    private double halfWidth;

    public override void AddEarlier(double sum, double halfWidth)
    {
        base.AddEarlier(sum, halfWidth);
        this.halfWidth += sum == 0 ? 0 : halfWidth;
    }

    public override void Add(Reading sample, SampleClock clock)
    {
        if (!sample.IsUsable)
        {
            return;
        }

        if (last is var (time, before) && (clock.Now - time == clock.Step || !clock.IsGap(clock.Now - time)))
        {
            double seconds = (clock.Now - time).TotalSeconds;
            Sum += seconds * (before + sample.Value) / 2;
            secondsWithoutError += seconds * (Math.Abs(Math.Sign(before)) + Math.Abs(Math.Sign(sample.Value))) / 2;
        }

        last = (clock.Now, sample.Value);
    }

    // An instrument's error does not average out, so half-widths add over time. Time at a rate of exactly zero adds none.
    public override double HalfWidthAfter(Reading rate, double rateHalfWidth)
    {
        if (rate.IsUsable && double.IsFinite(rateHalfWidth) && (rate.Value != 0 || double.IsNaN(lastRateHalfWidth)))
        {
            lastRateHalfWidth = rateHalfWidth;
        }

        if (isExact || double.IsNaN(lastRateHalfWidth))
        {
            return double.NaN;
        }

        halfWidth += secondsWithoutError * lastRateHalfWidth;
        secondsWithoutError = 0;
        return halfWidth;
    }
}
