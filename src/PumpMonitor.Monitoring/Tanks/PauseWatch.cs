using PumpMonitor.Engine.Memory;

namespace PumpMonitor.Monitoring.Tanks;

/// <summary>Times how long water has been drawn from a tank without a pause. A house rests now and then, but a leak never does.</summary>
/// <param name="pause">How long the pressure must hold to count as a pause. A longer one finds a smaller leak, but a house has fewer of them.</param>
/// <param name="limit">A house has such a pause within this time.</param>
/// <param name="mustBeSeenFirst">For a pause so long that a farm or a block of flats may never have one.</param>
internal sealed class PauseWatch(TankBalance tank, TimeSpan pause, TimeSpan limit, bool mustBeSeenFirst) : ITracker, IRemembers
{
    // The pressure holds while it stays within this part of the way from cut-out to cut-in, or of itself while those are not known.
    private const double PartOfBand = 0.04;
    private const double PartOfPressure = 0.015;

    private static readonly TimeSpan Smoothing = TimeSpan.FromSeconds(45);

    private double smoothed = double.NaN;
    private double held = double.NaN;
    private TimeSpan heldFor;
    private bool hasPaused;

    public TimeSpan SincePause { get; private set; }

    public bool IsOverdue => SincePause >= limit && (hasPaused || !mustBeSeenFirst);

    public IEnumerable<Signal> Inputs => [];

    public IEnumerable<Signal> Outputs => [];

    public void Update(SignalValues signals, SampleClock clock)
    {
        if (double.IsNaN(tank.Pressure))
        {
            return;
        }

        // A pump that runs on at a steady pressure is no pause.
        bool isPumping = tank.IsPumping == true;
        smoothed = double.IsNaN(smoothed) || isPumping ? tank.Pressure : double.Lerp(tank.Pressure, smoothed, Math.Exp(-(clock.SinceLast / Smoothing)));
        double band = tank.CutOut - tank.CutIn;
        double tolerance = double.IsNaN(band) ? PartOfPressure * Math.Abs(smoothed) : PartOfBand * band;
        if (isPumping || !(Math.Abs(smoothed - held) <= tolerance))
        {
            held = smoothed;
            heldFor = TimeSpan.Zero;
        }

        heldFor += clock.Step;
        bool isPause = heldFor >= pause + clock.Step;
        hasPaused |= isPause;
        SincePause = isPause ? TimeSpan.Zero : SincePause + clock.Step;
    }

    public void Save(SavedMemory memory)
    {
        memory.SetDuration("since_pause_s", SincePause);
        memory.SetNumber("has_paused", hasPaused ? 1 : 0);
    }

    public void Restore(SavedMemory memory)
    {
        hasPaused |= memory.GetNumber("has_paused") == 1;

        // After a longer stop, the house may have rested unseen.
        if (memory.IsRecent)
        {
            SincePause = memory.GetDuration("since_pause_s") ?? SincePause;
        }
    }
}
