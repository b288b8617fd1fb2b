using PumpMonitor.Stations.Settings;

namespace PumpMonitor.Stations;

/// <summary>How often a live station reads its sensors and publishes a frame.</summary>
public sealed record Sampling(TimeSpan Period, TimeSpan PublishEvery)
{
    private const int MaxSamplesPerFrame = 60_000;
    private const double DefaultFrameSeconds = 1;

    private static readonly SettingDefinition<double> Rate =
        Define.Amount("rate", min: "0.01 Hz", max: "200 Hz", help: "How often the sensors are read.").WithDefault("10 Hz");

    private static readonly SettingDefinition<TimeSpan?> FrameLength =
        Define.Duration("publish_every", min: "5 ms", max: "1 h", help: "How often a frame is published. It must be at least one sample long.")
            .DescribeDefault($"{DefaultFrameSeconds} s, or one sample if that is longer")
            .WithExample("5 s");

    internal static SettingDefinition<Section?> Definition { get; } =
        Define.Section("sampling", [Rate, FrameLength], help: "How often the station reads and publishes.");

    internal static Sampling Read(Section? section)
    {
        TimeSpan period = TimeSpan.FromSeconds(1 / Rate.Read(section));
        TimeSpan? publishEvery = ReadFrameLength(FrameLength.Find(section), period);
        return new Sampling(period, publishEvery ?? TimeSpan.FromSeconds(Math.Max(DefaultFrameSeconds, period.TotalSeconds)));
    }

    private static TimeSpan? ReadFrameLength(Setting? setting, TimeSpan period)
    {
        if (setting is null || FrameLength.Parse(setting) is not { } length)
        {
            return null;
        }

        return setting.Require(
            length,
            length / period is > 0.999 and <= MaxSamplesPerFrame,
            $"from 1 to {MaxSamplesPerFrame} samples long, and a sample takes {period.TotalSeconds:G3} s");
    }
}
