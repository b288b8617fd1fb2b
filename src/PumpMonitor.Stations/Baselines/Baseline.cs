using PumpMonitor.Stations.Sensors;
using PumpMonitor.Stations.Units;

namespace PumpMonitor.Stations.Baselines;

/// <summary>The mean readings of a stretch of steady running at one duty.</summary>
/// <param name="Readings">By the sensors' names.</param>
public sealed record BaselinePoint(DateTimeOffset From, TimeSpan Duration, IReadOnlyDictionary<string, Quantity> Readings)
{
    /// <summary>The standard deviation of each compared value over that time, by the value's key.</summary>
    public IReadOnlyDictionary<string, Quantity> Scatter { get; init; } = new Dictionary<string, Quantity>();

    /// <summary>In SI units; zero when none was recorded.</summary>
    public double ScatterOf(string key) => Scatter.TryGetValue(key, out Quantity scatter) ? scatter.Si : 0;

    /// <summary>Bad for a sensor that is new since, or that now measures something else.</summary>
    public Reading ReadingOf(Sensor sensor) =>
        Readings.TryGetValue(sensor.Name, out Quantity read) && (read.Unit.Dimension, read.Unit.Reference ?? sensor.Unit.Reference) is var kind
        && kind == (sensor.Unit.Dimension, sensor.Unit.Reference ?? read.Unit.Reference)
            ? read.Si
            : Reading.Bad($"it holds no reading of '{sensor.Name}' as that is now; learn it again with --replace");
}

/// <summary>
/// How a station ran when it was known to be sound. It holds readings, and of the results only their scatter, so that it stays true when a
/// gauge's height, a pipe or a curve is corrected in the station file.
/// </summary>
/// <param name="Parts">The points of each pump and measured pipe.</param>
public sealed record Baseline(IReadOnlyDictionary<string, IReadOnlyList<BaselinePoint>> Parts)
{
    public const int MaxPointsOfOnePart = 24;

    public static Baseline None { get; } = new(new Dictionary<string, IReadOnlyList<BaselinePoint>>());

    public IReadOnlyList<BaselinePoint> this[string part] => Parts.GetValueOrDefault(part) ?? [];

    /// <param name="points">None removes the part.</param>
    public Baseline With(string part, IReadOnlyList<BaselinePoint> points) =>
        new(Parts.Where(other => other.Key != part).Append(new(part, points)).Where(each => each.Value.Count > 0).ToDictionary());
}
