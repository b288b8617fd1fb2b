using PumpMonitor.Stations.Wells;

namespace PumpMonitor.Monitoring.Wells;

/// <summary>Tells from a well's level alone that a pump runs: the level falls.</summary>
internal sealed class FallDetector : ITracker
{
    // A fall must pass both, to be clear of waves and of the sensor's noise.
    private const double MinFall = 0.03;
    private const double TimesTheError = 2.5;

    // A fall that takes longer than this is a leak or evaporation.
    private static readonly TimeSpan SlowestFall = TimeSpan.FromMinutes(5);
    private static readonly TimeSpan Smoothing = TimeSpan.FromSeconds(2);

    private readonly Signal level;
    private readonly double clearFall;
    private double smoothed = double.NaN;
    private bool isFalling;

    // While it falls: the last clear step down. Otherwise: the highest level of late.
    private (TimeSpan Time, double Level) mark;

    public FallDetector(StationModelBuilder model, StationWell well)
    {
        Sensor sensor = model.Station.SensorOf(well.Level)!;
        level = Signal.Of(sensor);
        clearFall = Math.Max(MinFall, TimesTheError * sensor.Accuracy?.Fixed ?? 0);
        Falls = model.Graph.Discrete(model.Graph.Input(0));
    }

    /// <summary>1 or 0.</summary>
    public Signal Falls { get; }

    /// <summary>Where the last fall began or ended. It is noticed only some time after that.</summary>
    public (TimeSpan Time, double Level) Turn { get; private set; }

    public IEnumerable<Signal> Inputs => [level];

    public IEnumerable<Signal> Outputs => [Falls];

    public void Update(SignalValues signals, SampleClock clock)
    {
        Reading reading = signals[level];
        if (!reading.IsUsable)
        {
            signals[Falls] = reading;
            return;
        }

        if (double.IsNaN(smoothed) || clock.FollowsGap)
        {
            smoothed = reading.Value;
            mark = (clock.Now, smoothed);
            isFalling = false;
        }

        smoothed = double.Lerp(reading.Value, smoothed, Math.Exp(-(clock.Step / Smoothing)));
        isFalling = isFalling ? GoesOnFalling(clock) : BeginsToFall(clock);
        signals[Falls] = isFalling ? 1 : 0;
    }

    private bool BeginsToFall(SampleClock clock)
    {
        if (mark.Level - smoothed > clearFall)
        {
            Turn = mark;
            mark = (clock.Now, smoothed);
            return true;
        }

        if (smoothed >= mark.Level || clock.Now - mark.Time > SlowestFall)
        {
            mark = (clock.Now, smoothed);
        }

        return false;
    }

    // The fall has ended when a third of a clear fall takes longer than a whole one did.
    private bool GoesOnFalling(SampleClock clock)
    {
        if (mark.Level - smoothed > clearFall / 3)
        {
            mark = (clock.Now, smoothed);
            return true;
        }

        TimeSpan timeOfClearFall = (mark.Time - Turn.Time) * (clearFall / (Turn.Level - mark.Level));
        if (clock.Now - mark.Time <= timeOfClearFall + Smoothing && smoothed - mark.Level < clearFall)
        {
            return true;
        }

        Turn = mark;
        mark = (clock.Now, smoothed);
        return false;
    }
}
