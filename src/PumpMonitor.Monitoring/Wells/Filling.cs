using PumpMonitor.Monitoring.FlowEstimation;

namespace PumpMonitor.Monitoring.Wells;

/// <summary>What a stretch in which no pump ran showed of a well's inflow.</summary>
/// <param name="Mean">Over all of it, or over its last half hour.</param>
/// <param name="Latest">Over its last minutes.</param>
/// <param name="Unsteadiness">How much the inflow changed within it.</param>
/// <param name="RunBack">By how much its first half rose faster than its second, as when a main drains back after a stop.</param>
internal readonly record struct Filling(Rate Mean, Rate Latest, double Unsteadiness, double RunBack, TimeSpan End)
{
    /// <summary>The stretch on either side of a start or a stop over which the kink in the level is measured.</summary>
    public static readonly TimeSpan KinkWindow = TimeSpan.FromSeconds(45);

    // As parts of the inflow. It cannot be seen while a pump runs, so it grows less sure with every minute.
    private const double Wander = 0.14;
    private const double WanderPerMinute = 0.015;

    private static readonly TimeSpan LatestWindow = TimeSpan.FromMinutes(5);

    public static Filling None { get; } = new(Rate.Unknown, Rate.Unknown, 0, 0, TimeSpan.Zero);

    /// <summary>Just after the stop before it.</summary>
    public Rate AtBeginning { get; private init; } = Rate.Unknown;

    /// <summary>Just before the start that ended it.</summary>
    public Rate AtEnd { get; private init; } = Rate.Unknown;

    /// <summary>By how much the inflow at its end was clearly not that of its last minutes, as when a burst of inflow has brought on the start.</summary>
    public double Jump => double.MaxNumber(0, Math.Abs(AtEnd.Value - Latest.Value) - AtEnd.Minus(Latest).HalfWidth);

    public static Filling Of(VolumeSeries series, TimeSpan end)
    {
        Rate whole = series.Whole;
        Rate latest = series.Last(LatestWindow);

        // A slow rise is lost in the sensor's error within a few minutes, so then the whole stretch tells more.
        bool isWholeBetter = latest.HalfWidth > Wander * Math.Abs(latest.Value) && Math.Abs(whole.Value - latest.Value) < latest.HalfWidth / 2;
        double runBack = series.FirstHalf.Minus(series.SecondHalf).Value;
        return new Filling(whole, isWholeBetter ? whole : latest, series.Unsteadiness, double.IsNaN(runBack) ? 0 : runBack, end)
        {
            AtBeginning = series.First(KinkWindow),
            AtEnd = series.Last(KinkWindow),
        };
    }

    /// <summary>The inflow at a later time, if nothing unusual has happened.</summary>
    public Rate InflowAt(TimeSpan now) => Latest.Widened(Unsteadiness).Widened(Math.Abs(Latest.Value) * (Wander + (WanderPerMinute * (now - End).TotalMinutes)));
}
