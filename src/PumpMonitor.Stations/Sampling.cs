using PumpMonitor.Stations.Settings;

namespace PumpMonitor.Stations;

/// <summary>How often a live station reads its sensors and publishes a frame.</summary>
public sealed record Sampling(TimeSpan Period, TimeSpan PublishEvery)
{
    private const int MaxSamplesPerFrame = 60_000;

    internal static Sampling Read(Section? section)
    {
        TimeSpan period = TimeSpan.FromSeconds(1 / (section?.Optional("rate")?.Amount("0.01 Hz", "200 Hz") ?? 10));
        Setting? every = section?.Optional("publish_every");
        TimeSpan? publishEvery = every?.Duration("5 ms", "1 h") is { } stated
            ? every.Require(stated, stated / period is > 0.999 and <= MaxSamplesPerFrame,
                $"from 1 to {MaxSamplesPerFrame} samples long, and a sample takes {period.TotalSeconds:G3} s")
            : null;
        return new Sampling(period, publishEvery ?? TimeSpan.FromSeconds(Math.Max(1, period.TotalSeconds)));
    }
}
