using PumpMonitor.Engine.Totals;
using PumpMonitor.Engine.Values;

namespace PumpMonitor.Engine.Days;

/// <summary>How a value's samples become one figure for a day.</summary>
/// <remarks>Its numbers are stored.</remarks>
public enum Statistic
{
    Sum,
    Min,
    Mean,
}

/// <summary>Names a tally.</summary>
/// <param name="Key">The value's key in a frame.</param>
internal readonly record struct TallyKey(string Part, string Key, Statistic Statistic);

/// <summary>What has been seen of one value in a stretch of time. Two tallies merge into that of both their times.</summary>
internal sealed class Tally(Statistic statistic)
{
    // A value that is missed for less, as while sensors start up, is whole.
    private const double NegligibleSeconds = 30;

    // A sum is only a lower bound if the time that it missed, at its highest rate, would have added this part. Meters are no better.
    private const double NegligiblePartOfSum = 0.02;

    // A figure is uncertain if more than this part of it rests on uncertain readings, or if a least or mean value missed this part of its time.
    private const double NegligibleDoubt = 0.05;

    /// <summary>In the key's unit: the sum, the least value (NaN for none), or for a mean the value times its seconds.</summary>
    public double Amount { get; set; } = statistic == Statistic.Min ? double.NaN : 0;

    /// <summary>The time in which the value was usable.</summary>
    public double UsableSeconds { get; set; }

    /// <summary>The time in which it had no meaning, as for a stopped pump.</summary>
    public double IdleSeconds { get; set; }

    /// <summary>The part of a sum's or a mean's <see cref="Amount"/> that rests on uncertain readings, without its sign.</summary>
    public double UncertainAmount { get; set; }

    /// <summary>The most that a sum has grown in a second.</summary>
    public double PeakRate { get; set; }

    /// <summary>Why the uncertain readings were so. For a least value, it is of that one reading.</summary>
    public QualityReasons Reasons { get; set; }

    /// <summary>Adds the part of an increment that fell in this tally's time.</summary>
    /// <param name="amount">That part, in the key's unit.</param>
    public void AddToSum(double amount, double seconds, in Increment whole)
    {
        AddAmount(amount, whole.Input);

        // What a lower bound tells is counted, as with a meter at the top of its range. Its time is missed, since the rest is not known.
        if (!whole.Input.Has(QualityReasons.LowerBound))
        {
            UsableSeconds += seconds;
        }

        if (seconds > 0)
        {
            PeakRate = Math.Max(PeakRate, Math.Abs(amount) / seconds);
        }
    }

    /// <summary>Counts the time for which a least or mean value had this reading.</summary>
    public void AddTime(Reading reading, double seconds)
    {
        if (reading.Status == Status.Idle)
        {
            IdleSeconds += seconds;
        }
        else if (reading.IsUsable)
        {
            UsableSeconds += seconds;
            if (statistic == Statistic.Mean)
            {
                AddAmount(reading.Value * seconds, reading);
            }
        }
    }

    public void KeepIfLower(double value, QualityReasons reasons)
    {
        if (value < Amount || double.IsNaN(Amount))
        {
            Amount = value;
            Reasons = reasons;
        }
    }

    public void Merge(Tally other)
    {
        UsableSeconds += other.UsableSeconds;
        IdleSeconds += other.IdleSeconds;
        if (statistic == Statistic.Min)
        {
            KeepIfLower(other.Amount, other.Reasons);
            return;
        }

        Amount += other.Amount;
        UncertainAmount += other.UncertainAmount;
        PeakRate = Math.Max(PeakRate, other.PeakRate);
        Reasons |= other.Reasons;
    }

    /// <summary>The figure in the key's unit, with all that is doubtful about it.</summary>
    /// <param name="watched">The time in which the station was sampled.</param>
    public Reading Result(TimeSpan watched)
    {
        double missed = watched.TotalSeconds - UsableSeconds - IdleSeconds;
        string whyMissed = $"it was not known for {DisplayUnits.Duration(missed)}";
        bool hasValue = statistic switch
        {
            Statistic.Sum => UsableSeconds > 0 || Amount != 0,
            Statistic.Min => !double.IsNaN(Amount),
            _ => UsableSeconds > 0,
        };
        if (!hasValue)
        {
            bool wasIdle = IdleSeconds > 0 && missed <= NegligibleSeconds;
            return wasIdle ? Reading.Idle("it had no meaning on that day") : Reading.Bad(whyMissed, QualityReasons.Missing);
        }

        Reading figure = statistic == Statistic.Mean ? Amount / UsableSeconds : Amount;
        (QualityReasons bound, string consequence) = statistic switch
        {
            Statistic.Sum => (QualityReasons.LowerBound, ", so it may be more"),
            Statistic.Min => (QualityReasons.UpperBound, ", so it may have been lower"),
            _ => (QualityReasons.None, ""),
        };
        return WithDoubtOfReadings(figure.UncertainIf(Matters(missed), whyMissed + consequence, QualityReasons.Missing | bound));
    }

    private void AddAmount(double amount, Reading reading)
    {
        Amount += amount;
        if (reading.Status == Status.Uncertain && amount != 0)
        {
            UncertainAmount += Math.Abs(amount);
            Reasons |= reading.Reasons;
        }
    }

    private bool Matters(double missedSeconds)
    {
        if (missedSeconds <= NegligibleSeconds)
        {
            return false;
        }

        return statistic == Statistic.Sum
            ? missedSeconds * PeakRate >= NegligiblePartOfSum * Math.Abs(Amount)
            : missedSeconds > NegligibleDoubt * (missedSeconds + UsableSeconds);
    }

    private Reading WithDoubtOfReadings(Reading figure)
    {
        bool isUncertain = statistic == Statistic.Min ? Reasons != QualityReasons.None : UncertainAmount > NegligibleDoubt * Math.Abs(Amount);

        // That some readings were bounds does not make their sum or mean one.
        QualityReasons reasons = statistic == Statistic.Min ? Reasons : Reasons & ~(QualityReasons.LowerBound | QualityReasons.UpperBound);
        return figure.UncertainIf(isUncertain, reasons.HasFlag(QualityReasons.Estimated) ? "it is estimated" : "it rests on uncertain readings", reasons);
    }
}
