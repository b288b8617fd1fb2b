using PumpMonitor.Engine.Signals;

namespace PumpMonitor.Engine.Totals;

/// <summary>A rate summed over time, by trapezoids between usable samples. A gap adds nothing.</summary>
/// <param name="isExact">For a time, which has no instrument behind it.</param>
public sealed class Integral(Signal rate, bool isExact = false) : Total(rate)
{
    private double lastRate;
    private double lastRateHalfWidth = double.NaN;
    private double sumHalfWidth;

    // The time at a rate other than zero whose error is not yet in the sum's half-width.
    private double unaccountedSeconds;

    internal override void AddEarlier(double sum, double halfWidth)
    {
        base.AddEarlier(sum, halfWidth);
        if (sum != 0)
        {
            sumHalfWidth += halfWidth;
        }
    }

    internal override void Set(double sum)
    {
        base.Set(sum);
        sumHalfWidth = 0;
        unaccountedSeconds = 0;
    }

    internal override void Add(Reading sample, SampleClock clock)
    {
        if (!sample.IsUsable)
        {
            return;
        }

        int endsWithRate = Math.Abs(Math.Sign(lastRate)) + Math.Abs(Math.Sign(sample.Value));
        Sum += Span.TotalSeconds * (lastRate + sample.Value) / 2;
        unaccountedSeconds += Span.TotalSeconds * endsWithRate / 2;
        lastRate = sample.Value;
    }

    // An instrument's error does not average out, so half-widths add over time. Time at a rate of exactly zero adds none.
    internal override double HalfWidthAfter(Reading rate, double rateHalfWidth)
    {
        if (rate.IsUsable && double.IsFinite(rateHalfWidth) && (rate.Value != 0 || double.IsNaN(lastRateHalfWidth)))
        {
            lastRateHalfWidth = rateHalfWidth;
        }

        if (isExact || double.IsNaN(lastRateHalfWidth))
        {
            return double.NaN;
        }

        sumHalfWidth += unaccountedSeconds * lastRateHalfWidth;
        unaccountedSeconds = 0;
        return sumHalfWidth;
    }
}
