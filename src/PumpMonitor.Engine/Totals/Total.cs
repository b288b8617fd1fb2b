using PumpMonitor.Engine.Signals;

namespace PumpMonitor.Engine.Totals;

/// <summary>Something that builds up from a signal, sample by sample.</summary>
public abstract class Total(Signal input)
{
    private TimeSpan? lastUsableAt;

    public Signal Input => input;

    public double Sum { get; protected set; }

    /// <summary>False while what earlier runs summed cannot be read.</summary>
    internal bool IsKnown { get; set; } = true;

    public virtual Reading Value => IsKnown ? Sum : Reading.Bad("the stored totals cannot be read");

    internal Increment Latest { get; private set; }

    /// <summary>The time since the last usable sample, while <see cref="Add"/> takes another. It is zero after a gap.</summary>
    protected TimeSpan Span { get; private set; }

    internal void Take(Reading sample, SampleClock clock)
    {
        Span = TimeSpan.Zero;
        if (sample.IsUsable)
        {
            if (clock.Now - lastUsableAt is { } interval && (interval == clock.Step || !clock.IsGap(interval)))
            {
                Span = interval;
            }

            lastUsableAt = clock.Now;
        }

        double before = Sum;
        Add(sample, clock);
        Latest = new Increment(Sum - before, Span, sample);
    }

    /// <summary>Takes over what earlier runs summed.</summary>
    internal virtual void AddEarlier(double sum, double halfWidth) => Sum += sum;

    /// <summary>Goes on from this sum, which is taken as exact.</summary>
    internal virtual void Set(double sum) => Sum = sum;

    internal abstract void Add(Reading sample, SampleClock clock);

    /// <summary>The half-width of the sum, given the input and its half-width in the frame being made; NaN when there is none.</summary>
    internal virtual double HalfWidthAfter(Reading rate, double rateHalfWidth) => double.NaN;
}
