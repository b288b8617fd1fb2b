namespace PumpMonitor.Monitoring.Baselines;

/// <summary>A stand-in for a failed sensor, or a mere bound, must neither become a reference nor give a verdict.</summary>
internal static class Substitutes
{
    private const QualityReasons Reasons = QualityReasons.StandIn | QualityReasons.UpperBound | QualityReasons.LowerBound;

    /// <summary>The reading as it is, but bad if it is such a substitute. It keeps its reasons.</summary>
    public static Reading Refuse(Reading reading) => IsOne(reading) ? Reading.Bad(reading.Reason!, reading.Reasons) : reading;

    /// <returns>The first substitute among these signals, or null.</returns>
    public static Reading? Find(SignalValues signals, IReadOnlyList<Signal> among)
    {
        for (int i = 0; i < among.Count; i++)
        {
            if (IsOne(signals[among[i]]))
            {
                return signals[among[i]];
            }
        }

        return null;
    }

    private static bool IsOne(Reading reading) => reading.IsUsable && reading.Has(Reasons);
}
