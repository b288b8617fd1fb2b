using PumpMonitor.Lab.Analysis;

namespace PumpMonitor.Lab.Experiments;

/// <summary>A pump test's points as the <c>curve</c> of a station file.</summary>
internal static class MeasuredCurve
{
    // The station draws its curve through every point, so two at nearly one flow would put a step in it.
    private const double SameFlowPart = 0.02;

    // In percent: what a station takes, and what it assumes of a catalogue.
    private const int MinTolerance = 1;
    private const int MaxTolerance = 30;
    private const int DefaultTolerance = 8;

    /// <summary>The points in order of flow, with those at nearly one flow together.</summary>
    public static List<List<ReducedPoint>> Levels(IReadOnlyList<ReducedPoint> points)
    {
        List<List<ReducedPoint>> levels = [];
        ReducedPoint[] sorted = [.. points.OrderBy(FlowOf)];
        foreach (ReducedPoint point in sorted)
        {
            if (levels.Count == 0 || FlowOf(point) - FlowOf(levels[^1][0]) > SameFlowPart * FlowOf(sorted[^1]))
            {
                levels.Add([]);
            }

            levels[^1].Add(point);
        }

        return levels;
    }

    /// <summary>How far the pump may lie from a curve through these points, in whole percent: the widest of their intervals.</summary>
    /// <param name="fits">Of the head, and of the shaft power if the curve is to have it.</param>
    /// <returns>Null, with a caution, when the curve is too rough to be of use.</returns>
    public static int? Tolerance(Fit[] fits, Findings findings)
    {
        // Near run-out there is little head left, and any error is a large part of it.
        double widest = 100 * fits.Max(fit => fit.Ys.Select((y, i) => fit.HalfWidthOf(i) / Math.Max(y, fit.Ys.Max() / 2)).Max());
        if (!(widest <= MaxTolerance))
        {
            findings.Cautions.Add(
                $"The curve is uncertain by over {MaxTolerance} %, and is not offered to the station. Look for a slip, and take more points.");
            return null;
        }

        findings.Method.Add(
            "The curve's 'tolerance' is the widest interval of a point's head or shaft power, with the scatter about the fit, as a part of that value "
            + $"or of half the greatest. It is at least {MinTolerance} %, or {DefaultTolerance} % while an accuracy is unknown.");
        return Math.Max((int)Math.Ceiling(widest), findings.HasEveryAccuracy ? MinTolerance : DefaultTolerance);
    }

    /// <param name="speed">Null when it is not known in rpm or Hz.</param>
    /// <param name="catalogue">Its NPSH required is carried over, since the cavitation alarms would end without it.</param>
    public static string Yaml(IReadOnlyList<ReducedPoint> points, string? speed, int tolerance, bool hasShaft, PumpCurve? catalogue, double catalogueSpeed)
    {
        List<string> lines = ["curve:", .. speed is null ? [] : new[] { $"  speed: {speed}" }, $"  tolerance: {tolerance} %", "  points:"];
        foreach (List<ReducedPoint> level in Levels(points))
        {
            double Mean(Column column) => Math.Max(0, level.Average(point => point[column]));
            string power = !hasShaft ? "" : $", shaft_power: {Digits.Of(Mean(PumpTest.ShaftPower) / 1000)} kW"
                + (Mean(PumpTest.ShaftEfficiency) is <= 1 and var efficiency ? $", efficiency: {100 * efficiency:0.0} %" : "");
            lines.Add($"    - {{ flow: {Digits.Of(3600 * Mean(PumpExperiment.RatedFlow))} m3/h, head: {Digits.Of(Mean(PumpExperiment.RatedHead))} m{power} }}");
        }

        if (!hasShaft && catalogue?.BestEfficiencyFlow is not null)
        {
            lines.Add("    # No shaft power was measured, so the monitor will not know this curve's best-efficiency flow.");
        }

        if (catalogue?.NpshRequired is { } npsh)
        {
            lines.Add("    # From the earlier curve.");
            lines.AddRange(npsh.Points
                .Select(point => (Flow: 3600 * point.X * catalogueSpeed, Npsh: point.Y * catalogueSpeed * catalogueSpeed))
                .Select(rated => $"    - {{ flow: {Digits.Plain(rated.Flow)} m3/h, npsh_required: {Digits.Plain(rated.Npsh)} m }}"));
        }

        return string.Join('\n', lines);
    }

    private static double FlowOf(ReducedPoint point) => Math.Max(0, point[PumpExperiment.RatedFlow]);
}
