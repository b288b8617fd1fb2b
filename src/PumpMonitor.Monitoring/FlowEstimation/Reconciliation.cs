namespace PumpMonitor.Monitoring.FlowEstimation;

/// <summary>Makes one answer of several estimates. Each counts by how sure it is.</summary>
internal static class Reconciliation
{
    // A stopped pump's flow is exact, but a variance of zero cannot be divided by.
    private const double MinVariance = 1e-30;

    /// <summary>The inverse-variance mean of estimates of one flow.</summary>
    /// <param name="estimates">The readings of one <see cref="FlowRange"/> after another.</param>
    /// <param name="disagree">The ambiguity when no flow fits them all.</param>
    public static FlowRange Mean(ReadOnlySpan<Reading> estimates, string disagree)
    {
        FlowRange surest = FlowRange.Read(estimates);
        double weights = 0;
        double weightedSum = 0;
        (double Min, double Max) fitsAll = (double.MinValue, double.MaxValue);
        (double Min, double Max) fitsAny = (double.MaxValue, double.MinValue);
        for (int at = 0; at < estimates.Length; at += FlowRange.SignalCount)
        {
            FlowRange estimate = FlowRange.Read(estimates[at..]);
            if (!estimate.Centre.IsUsable)
            {
                continue;
            }

            if (!surest.Centre.IsUsable || estimate.Spread < surest.Spread)
            {
                surest = estimate;
            }

            weights += 1 / Variance(estimate);
            weightedSum += estimate.Centre.Value / Variance(estimate);
            fitsAll = (Math.Max(fitsAll.Min, estimate.Min), Math.Min(fitsAll.Max, estimate.Max));
            fitsAny = (Math.Min(fitsAny.Min, estimate.Min), Math.Max(fitsAny.Max, estimate.Max));
        }

        if (weights == 0)
        {
            return surest;
        }

        Reading centre = surest.Centre with { Value = weightedSum / weights };
        return fitsAll.Min <= fitsAll.Max
            ? new FlowRange(centre, Math.Sqrt(1 / weights), fitsAll.Min, fitsAll.Max, surest.Ambiguity)
            : FlowRange.Between(centre, fitsAny.Min, fitsAny.Max, disagree);
    }

    /// <summary>One pump's share of a metered flow: its own estimate, plus its part of what the estimates together miss.</summary>
    /// <param name="estimates">The readings of a <see cref="FlowRange"/> for each pump on the meter.</param>
    /// <param name="position">Which of them is this pump's.</param>
    public static FlowRange Share(Reading metered, ReadOnlySpan<Reading> estimates, int position)
    {
        Reading quality = metered;
        double missed = metered.Value;
        double totalVariance = 0;
        for (int at = 0; at < estimates.Length; at += FlowRange.SignalCount)
        {
            FlowRange estimate = FlowRange.Read(estimates[at..]);
            missed -= estimate.Centre.Value;
            totalVariance += Variance(estimate);
            if (!estimate.Centre.IsUsable)
            {
                quality = Reading.Worst(quality, estimate.Centre);
            }
        }

        FlowRange own = FlowRange.Read(estimates[(FlowRange.SignalCount * position)..]);
        double part = Variance(own) / totalVariance;
        double spread = own.Spread * Math.Sqrt(1 - part);
        double flow = Math.Clamp(own.Centre.Value + (part * missed), 0, double.MaxNumber(0, metered.Value));
        return new FlowRange(quality with { Value = flow }, spread, Math.Max(0, flow - spread), flow + spread);
    }

    private static double Variance(FlowRange range) => Math.Max(MinVariance, range.Spread * range.Spread);
}
