namespace PumpMonitor.Lab.Experiments;

/// <summary>Radii across a round pipe at which velocities weigh the same, and the mean velocity from readings at or off them.</summary>
/// <param name="Radii">As r/R, outwards.</param>
internal sealed record TraverseRule(string Name, IReadOnlyList<double> Radii)
{
    /// <summary>Of r/R. A reading this near a radius counts as on it.</summary>
    public const double Near = 0.012;

    /// <summary>By the words of an experiment's <c>rule</c>.</summary>
    public static IReadOnlyList<(string Word, int Min, int Max, Func<int, TraverseRule> Of)> Kinds { get; } =
    [
        ("log_tchebycheff", 3, 5, points => new("log-Tchebycheff", PitotTraverse.LogTchebycheffRadii(points))),
        ("log_linear", 3, 5, points => new("log-linear", PitotTraverse.LogLinearRadii(points))),
        ("equal_area", 3, 10, points => new("equal-area", PitotTraverse.EqualAreaRadii(points))),
    ];

    /// <summary>The rule that these signed radii follow, the planned one before any other; null when they follow none.</summary>
    public static TraverseRule? FollowedBy(IReadOnlyList<double> radii, TraverseRule planned) =>
        Kinds.SelectMany(kind => Enumerable.Range(kind.Min, kind.Max - kind.Min + 1).Select(kind.Of)).Prepend(planned).FirstOrDefault(rule =>
            rule.Radii.All(ring => radii.Any(radius => IsOn(ring, radius))) && radii.All(radius => rule.Radii.Append(0).Any(ring => IsOn(ring, radius))));

    public static bool IsOn(double ring, double radius) => Math.Abs(Math.Abs(radius) - ring) <= Near;

    /// <summary>Its positions on both sides, as signed r/R, that have no reading.</summary>
    public double[] Missing(IReadOnlyList<double> radii) =>
        [.. Radii.SelectMany(ring => (double[])[-ring, ring]).Where(position => !radii.Any(radius => Math.Abs(radius - position) <= Near)).Order()];

    /// <summary>Each ring weighs the same, and each side of a ring, however often it was read.</summary>
    public double MeanVelocity(IReadOnlyList<(double Radius, double Velocity)> readings) => PitotTraverse.MeanVelocity(Radii.Select(ring => readings
        .Where(at => IsOn(ring, at.Radius))
        .GroupBy(at => at.Radius > 0)
        .Average(side => side.Average(at => at.Velocity))));
}
