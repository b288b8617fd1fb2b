using PumpMonitor.Lab.Readings;

namespace PumpMonitor.Lab.Analysis;

/// <summary>Notices typed repeats that cannot be of one thing, such as a manometer's two legs or two points with one number.</summary>
internal static class Repeats
{
    private const double MaxScatter = 0.1;
    private const double MinPartOfMax = 0.2;
    private const double Accuracies = 3;

    /// <param name="maxReading">The channel's greatest reading at any point.</param>
    /// <returns>Null when they agree well enough.</returns>
    public static string? Disagreement(Point point, Channel channel, double maxReading)
    {
        if ((channel.IsWired && point.Time is not null) || point.Readings.GetValueOrDefault(channel.Name) is not { Deviation: > 0 } read)
        {
            return null;
        }

        // Near zero, and on a scale whose zero is arbitrary, a reading's own size is no yardstick.
        double nominal = channel.Sensor?.Measurand switch { Measurand.GaugePressure => 20e3, Measurand.Temperature => 20, _ => 0 };
        double size = Math.Max(Math.Abs(read.Mean), Math.Max(nominal, MinPartOfMax * maxReading));
        string hint = channel.Unit.SiSymbol == "m" && channel.Sensor is null ? "for a manometer, give the difference between its legs" : "look for a slip";
        return read.Deviation > Math.Max(MaxScatter * size, Accuracies * (channel.Accuracy?.At(read.Mean) ?? 0))
            ? $"the repeats of {channel.Name} differ too much to be averaged: {hint}"
            : null;
    }
}
