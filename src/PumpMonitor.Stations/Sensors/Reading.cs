namespace PumpMonitor.Stations.Sensors;

/// <summary>How far a value can be trusted, from best to worst. What is computed takes the worst of its inputs.</summary>
public enum Status : byte
{
    Good,

    /// <summary>It has a number, and a reason to doubt it.</summary>
    Uncertain,

    /// <summary>It cannot be known now.</summary>
    Bad,

    /// <summary>It has no meaning now, as for a stopped pump.</summary>
    Idle,
}

/// <summary>A value in SI units with its quality. The value is NaN unless it is usable.</summary>
/// <param name="Reason">One cause, in words for people. Code must decide by <paramref name="Reasons"/> and never by this text.</param>
public readonly record struct Reading(double Value, Status Status, string? Reason, QualityReasons Reasons = QualityReasons.None)
{
    public bool IsUsable => Status <= Status.Uncertain;

    /// <summary>For a yes or no, such as whether a pump runs. A reading that is not usable is neither on nor off.</summary>
    public bool IsOn => IsUsable && Value != 0;

    /// <inheritdoc cref="IsOn"/>
    public bool IsOff => IsUsable && Value == 0;

    /// <summary>Whether the only doubt about it is that it rests on an estimated flow.</summary>
    public bool IsOnlyEstimated => Reasons == QualityReasons.Estimated;

    public static implicit operator Reading(double value) => new(value, Status.Good, null);

    public static Reading Uncertain(double value, string reason, QualityReasons reasons) => new(value, Status.Uncertain, reason, reasons);

    public static Reading Bad(string reason, QualityReasons reasons = QualityReasons.None) => new(double.NaN, Status.Bad, reason, reasons);

    public static Reading Idle(string reason, QualityReasons reasons = QualityReasons.None) => new(double.NaN, Status.Idle, reason, reasons);

    /// <summary>The first of the readings that have the worst status, with the reasons of them all.</summary>
    public static Reading Worst(params ReadOnlySpan<Reading> readings)
    {
        Reading worst = 0;
        foreach (Reading reading in readings)
        {
            if (reading.Status > worst.Status)
            {
                worst = reading;
            }
            else if (reading.Status == worst.Status && reading.Status != Status.Good)
            {
                worst = worst.Adding(reading.Reason!, reading.Reasons);
            }
        }

        return worst;
    }

    public bool Has(QualityReasons reason) => (Reasons & reason) != 0;

    /// <summary>This reading, with one more reason to doubt it if the condition holds. One that is not usable stays as it is.</summary>
    public Reading UncertainIf(bool condition, string reason, QualityReasons reasons)
    {
        if (!condition || !IsUsable)
        {
            return this;
        }

        return Status == Status.Good ? Uncertain(Value, reason, reasons) : Adding(reason, reasons);
    }

    // The first text is kept, unless it says only that the flow is estimated. That is normal for a pump with no meter, and must not hide a real doubt.
    private Reading Adding(string reason, QualityReasons reasons)
    {
        bool saysMore = IsOnlyEstimated && reasons != QualityReasons.Estimated;
        return this with { Reason = saysMore ? reason : Reason, Reasons = Reasons | reasons };
    }
}
