using PumpMonitor.Lab.Analysis;

namespace PumpMonitor.Lab.Experiments;

/// <summary>A pump's head at no flow. It is measured, and not read from the fit, since a true curve may droop there.</summary>
internal static class ShutOff
{
    /// <summary>Of the greatest flow. A point below it counts as shut off.</summary>
    public const double FlowPart = 0.01;

    private const double MaxDroop = 0.15;
    private const double Significance = 0.05;

    /// <summary>Marks a shut-off point that lies far under the next, which takes fewer points than a fit.</summary>
    public static void Screen(IReadOnlyList<ReducedPoint> points)
    {
        ReducedPoint[] sound = [.. points.Where(point => point.Suspicion is null).OrderBy(point => point[PumpExperiment.RatedFlow])];
        ReducedPoint[] shut = [.. sound.TakeWhile(point => point[PumpExperiment.RatedFlow] <= FlowPart * sound[^1][PumpExperiment.RatedFlow])];

        // Two must agree, or the slip may be in the next point.
        if (sound[shut.Length..] is [var next, var after, ..])
        {
            double head = Math.Min(next[PumpExperiment.RatedHead], after[PumpExperiment.RatedHead]);
            foreach (ReducedPoint point in shut.Where(point => point[PumpExperiment.RatedHead] < (1 - MaxDroop) * head))
            {
                point.Suspicion = $"its head is over {100 * MaxDroop:0} % below that at the next flows, and few pumps' curves droop so far";
            }
        }
    }

    /// <param name="head">Of the rated head against the rated flow.</param>
    public static void Conclude(Fit head, Findings findings)
    {
        int[] shut = [.. Enumerable.Range(0, head.Xs.Length).Where(i => head.Xs[i] <= FlowPart * head.Xs.Max())];
        if (shut.Length == 0)
        {
            findings.Withheld.Add("The shut-off head needs a sound point with the valve shut, if the maker allows that.");
            return;
        }

        // One or two readings show little of their own scatter. The whole curve's points show it better.
        Estimate mean = Estimate.Of(
            [.. shut.Select(i => head.Points[i])], rows => rows.Average(row => row[PumpExperiment.RatedHead]),
            Math.Max(shut.Max(head.ScatterOf) / Math.Sqrt(shut.Length), (shut.Max(i => head.Ys[i]) - shut.Min(i => head.Ys[i])) / 2));
        if (shut is [var lone] && head.DepartureOf(lone, Significance) is { } distance && Math.Abs(distance) > mean.HalfWidth)
        {
            mean = mean.Reaching("distance from the others' curve", distance);
            findings.Cautions.Add(
                $"The one shut-off point lies {findings.Units.Text(PumpTest.ShutOffHead, Math.Abs(distance))} from the other points' curve, and its "
                + "interval allows for that. Take a second, to tell the pump's own shape from a slip.");
        }

        findings.Method.Add("The shut-off head is the mean of the points at no flow. Its scatter is that of all the points about the head's curve.");
        findings.TryAdd(new Finding(PumpTest.ShutOffHead, mean, "at rated speed"), "Use finer gauges.");
    }
}
