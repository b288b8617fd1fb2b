namespace PumpMonitor.Stations.Wells;

/// <summary>The volume in a well at each level. The walls are upright between its points, and beyond the first and the last.</summary>
public sealed class WellShape
{
    private readonly (double Level, double Volume)[] points;

    /// <param name="points">At least two, with both the level and the volume rising.</param>
    public WellShape(IEnumerable<(double Level, double Volume)> points) => this.points = [.. points];

    public static WellShape Upright(double area) => new([(0, 0), (1, area)]);

    public double VolumeAt(double level)
    {
        var (lowerLevel, lowerVolume) = points[PointBelow(level)];
        return lowerVolume + (AreaAt(level) * (level - lowerLevel));
    }

    public double AreaAt(double level)
    {
        int below = PointBelow(level);
        return (points[below + 1].Volume - points[below].Volume) / (points[below + 1].Level - points[below].Level);
    }

    private int PointBelow(double level)
    {
        int index = 0;
        while (index < points.Length - 2 && level > points[index + 1].Level)
        {
            index++;
        }

        return index;
    }
}
