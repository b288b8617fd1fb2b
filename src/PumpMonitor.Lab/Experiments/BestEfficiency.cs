using PumpMonitor.Engine.Values;
using PumpMonitor.Lab.Analysis;
using PumpMonitor.Lab.Statistics;

namespace PumpMonitor.Lab.Experiments;

/// <summary>The peak of a pump's efficiency, from a curve through the points near it.</summary>
public static class BestEfficiency
{
    private const double NearPart = 0.7;
    private const string Shape = "shape of the curve";

    public static Column Flow { get; } = new(new ValueDefinition("bep_flow_m3_h", ValueUnit.CubicMetresPerHour), "Best-efficiency flow");

    public static Column Head { get; } = new(new ValueDefinition("bep_head_m", ValueUnit.Metres), "Head at best efficiency");

    public static Column Efficiency { get; } = new(new ValueDefinition("best_efficiency_pct", ValueUnit.Percent), "Best efficiency");

    public static Column WireToWater { get; } = new(new ValueDefinition("best_wire_to_water_pct", ValueUnit.Percent), "Best wire-to-water efficiency");

    /// <returns>The curve near the peak, if there are points enough for one.</returns>
    internal static Fit? Find(IReadOnlyList<ReducedPoint> points, Column efficiency, Findings findings)
    {
        double highest = points.Max(point => point[efficiency]);
        ReducedPoint[] near = [.. points.Where(point => point[efficiency] >= NearPart * highest)];
        int levels = MeasuredCurve.Levels(near).Count;
        if (!findings.HasEnough(levels, 4, "The best-efficiency point", "different flows near it among its"))
        {
            return null;
        }

        Fit FitOf(Column column, int degree) => new(near, row => row[PumpExperiment.RatedFlow], row => row[column], degree);
        Fit fit = FitOf(efficiency, levels >= 6 ? 3 : 2);
        Fit head = FitOf(PumpExperiment.RatedHead, 2);
        double min = fit.Xs.Min();
        double max = fit.Xs.Max();
        double Peak(Polynomial curve) => PeakOf(curve, min, max);

        double best = Peak(fit.Curve);

        // A real peak is no polynomial. Other curves that would do as well show how much that matters.
        int[] nearest = [.. Enumerable.Range(0, near.Length).OrderBy(i => Math.Abs(fit.Xs[i] - best)).Take(Math.Max(3, near.Length / 3))];
        (Polynomial Curve, double Min, double Max)[] rivals =
        [
            (FitOf(efficiency, levels >= 6 ? 2 : 3).Curve, min, max),
            (new Polynomial([.. nearest.Select(i => fit.Xs[i])], [.. nearest.Select(i => fit.Ys[i])], null, 2),
                Math.Min(best, nearest.Min(i => fit.Xs[i])), Math.Max(best, nearest.Max(i => fit.Xs[i]))),
        ];
        (double Flow, double Height)[] peaks =
            [.. from rival in rivals let at = PeakOf(rival.Curve, rival.Min, rival.Max) select (at, rival.Curve.At(at))];
        Estimate flow = fit.Of(Peak).With(Shape, peaks.Max(peak => Math.Abs(peak.Flow - best)));
        double greatest = fit.Xs[Array.IndexOf(fit.Ys, fit.Ys.Max())];
        string measured = $"The highest measured is {findings.Units.Text(efficiency, highest)}, at {findings.Units.Text(PumpExperiment.RatedFlow, greatest)}.";
        if (best >= max || best <= min || greatest == max || greatest == min)
        {
            string side = best >= max || greatest == max ? "greater" : "smaller";
            findings.Withheld.Add($"The efficiency has no peak within the flows tested. Take points at {side} flows. {measured}");
            return fit;
        }

        findings.Method.Add(
            $"The best-efficiency point is the peak of a weighted {(levels >= 6 ? "cubic" : "parabola")} through the {near.Length} points above "
            + $"{100 * NearPart:0} % of the highest efficiency. The '{Shape}' is how far it moves with a "
            + $"{(levels >= 6 ? "parabola" : "cubic")} instead, or with a parabola through only the {nearest.Length} nearest points.");
        if (findings.TryAdd(new Finding(Flow, flow, "at rated speed"), $"Take more points on both sides of the peak. {measured}"))
        {
            Estimate top = fit.Of(curve => curve.At(Peak(curve))).With(Shape, peaks.Max(peak => Math.Abs(peak.Height - fit.Curve.At(best))));
            double slope = (head.Curve.At(1.001 * best) - head.Curve.At(best)) / (0.001 * best);
            findings.Results.Add(new Finding(Head, head.At(best).With("best-efficiency flow", slope * flow.HalfWidth), "at rated speed"));
            findings.Results.Add(new Finding(efficiency == PumpTest.WireToWater ? WireToWater : Efficiency, top));
            if (flow.High > max || flow.Low < min)
            {
                findings.Cautions.Add("The best-efficiency flow's interval reaches beyond the flows tested. Take points further out to close it.");
            }
        }

        return fit;
    }

    private static double PeakOf(Polynomial curve, double min, double max)
    {
        const int Steps = 50;
        double step = (max - min) / Steps;
        int highest = Enumerable.Range(0, Steps + 1).MaxBy(i => curve.At(min + (i * step)));
        double from = min + (Math.Max(0, highest - 1) * step);
        double to = min + (Math.Min(Steps, highest + 1) * step);
        Result<double> level = Roots.Find(x => curve.At(x + (step / 100)) - curve.At(x - (step / 100)), from, to);
        double nearerEnd = highest > Steps / 2 ? max : min;
        return level.HasValue ? level.Value : nearerEnd;
    }
}
