using PumpMonitor.Lab.Statistics;

namespace PumpMonitor.Lab.Experiments;

/// <summary>What the shape of a traverse's velocities tells of them: their scatter, and whether they are lopsided or inside out.</summary>
internal sealed class TraverseProfile
{
    private const double MaxLopsidedness = 0.05;
    private const double MaxRiseToWall = 1.05;

    /// <param name="readings">At signed r/R.</param>
    public TraverseProfile(IReadOnlyList<(double Radius, double Velocity)> readings, bool isLaminar)
    {
        (double Radius, double Velocity)[][] rings =
        [
            .. readings.OrderBy(at => Math.Abs(at.Radius))
                .GroupBy(at => readings.First(other => TraverseRule.IsOn(Math.Abs(other.Radius), at.Radius)))
                .Select(ring => ring.ToArray()),
        ];
        IsOneSided = readings.All(at => at.Radius <= TraverseRule.Near) || readings.All(at => at.Radius >= -TraverseRule.Near);
        PeaksAtWall = rings[^1].Average(at => at.Velocity) > MaxRiseToWall * rings[0].Average(at => at.Velocity);

        double[] ratios =
        [
            .. from ring in rings
               from near in ring
               from far in ring
               where near.Radius < -TraverseRule.Near && far.Radius > 0
               select far.Velocity / near.Velocity,
        ];
        double difference = ratios.Length == 0 ? 0 : Math.Abs(ratios.Average() - 1);

        // A tilt across the pipe is no scatter: it cancels in the mean, and leaves the axis alone.
        (double X, double Y)[][] centred = [.. rings.Select(Centred)];
        double norm = centred.Sum(ring => ring.Sum(at => at.X * at.X));
        double tilt = ratios.Length == 0 ? 0 : centred.Sum(ring => ring.Sum(at => at.X * at.Y)) / norm;
        double? Without(double slope, int fitted) =>
            Spread.WithinGroups([.. centred.Select(ring => ring.Select(at => at.Y - (slope * at.X)).ToArray())], fitted);
        double? untilted = Without(tilt, 1);
        bool isTilted = Math.Abs(tilt) * Math.Sqrt(norm) > untilted;
        Lopsidedness = isTilted || difference > MaxLopsidedness ? difference : 0;
        Scatter = (isTilted ? untilted : Without(0, 0)) ?? AboutPowerLaw(readings, isLaminar);
    }

    /// <summary>The 95 % half-width of one velocity, in m/s.</summary>
    public double Scatter { get; }

    /// <summary>The part by which the two sides differ; zero when scatter explains it.</summary>
    public double Lopsidedness { get; }

    public bool IsLopsided => Lopsidedness > MaxLopsidedness;

    public bool IsOneSided { get; }

    public bool PeaksAtWall { get; }

    private static (double X, double Y)[] Centred((double Radius, double Velocity)[] ring)
    {
        double radius = ring.Average(at => at.Radius);
        double velocity = ring.Average(at => at.Velocity);
        return [.. ring.Select(at => ((at.Radius - radius) * velocity, at.Velocity - velocity))];
    }

    // With no radius read twice, only the profile's smoothness can show the scatter.
    private static double AboutPowerLaw(IReadOnlyList<(double Radius, double Velocity)> readings, bool isLaminar)
    {
        Polynomial law = new(
            [.. readings.Select(at => Math.Log(1 - Math.Pow(Math.Abs(at.Radius), isLaminar ? 2 : 1)))],
            [.. readings.Select(at => Math.Log(at.Velocity))], null, 1);
        return StudentT.Factor(law.Freedom) * law.Deviation * readings.Max(at => at.Velocity);
    }
}
