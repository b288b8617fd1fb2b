namespace PumpMonitor.Engine.Estimates;

/// <summary>Makes one answer of several estimates. Each counts by how sure it is.</summary>
internal static class Reconciliation
{
    /// <summary>The inverse-variance mean of estimates of one flow, which stand one after another.</summary>
    /// <param name="disagree">The ambiguity when no flow fits them all.</param>
    public static FlowRange Mean(ReadOnlySpan<Reading> estimates, string disagree)
    {
        FlowRange surest = FlowRange.In(estimates);
        double weights = 0, sum = 0, min = double.MinValue, max = double.MaxValue, lowest = double.MaxValue, highest = double.MinValue;
        for (int at = 0; at < estimates.Length; at += FlowRange.Signals)
        {
            FlowRange each = FlowRange.In(estimates[at..]);
            if (each.Centre.IsUsable)
            {
                surest = !surest.Centre.IsUsable || each.Spread < surest.Spread ? each : surest;
                (weights, sum) = (weights + (1 / Variance(each)), sum + (each.Centre.Value / Variance(each)));
                (min, max) = (Math.Max(min, each.Min), Math.Min(max, each.Max));
                (lowest, highest) = (Math.Min(lowest, each.Min), Math.Max(highest, each.Max));
            }
        }

        Reading centre = surest.Centre with { Value = sum / weights };
        return weights == 0 ? surest
            : min <= max ? new FlowRange(centre, Math.Sqrt(1 / weights), min, max, surest.Ambiguity)
            : FlowRange.Between(centre, lowest, highest, disagree);
    }

    /// <summary>One pump's share of a metered flow: its own estimate, plus its part of what the estimates together miss.</summary>
    public static FlowRange Share(Reading metered, ReadOnlySpan<Reading> estimates, int pump)
    {
        FlowRange own = FlowRange.In(estimates[(FlowRange.Signals * pump)..]);
        Reading worst = metered;
        double missed = metered.Value, variance = 0;
        for (int at = 0; at < estimates.Length; at += FlowRange.Signals)
        {
            FlowRange each = FlowRange.In(estimates[at..]);
            (worst, missed, variance) = (each.Centre.IsUsable ? worst : Reading.Worst(worst, each.Centre), missed - each.Centre.Value, variance + Variance(each));
        }

        double part = Variance(own) / variance, spread = own.Spread * Math.Sqrt(1 - part);
        double flow = Math.Clamp(own.Centre.Value + (part * missed), 0, double.MaxNumber(0, metered.Value));
        return new FlowRange(worst with { Value = flow }, spread, Math.Max(0, flow - spread), flow + spread);
    }

    // A stopped pump's flow is exact.
    private static double Variance(FlowRange range) => Math.Max(1e-30, range.Spread * range.Spread);
}
