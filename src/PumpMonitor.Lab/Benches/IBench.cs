using PumpMonitor.Lab.Readings;

namespace PumpMonitor.Lab.Benches;

/// <summary>Where an experiment's wired readings come from.</summary>
public interface IBench
{
    /// <summary>Waits for the next sample of each wired channel, with the station's stored corrections applied.</summary>
    Task<IReadOnlyList<Reading>> SampleAsync();

    /// <summary>When the channel's stored correction last changed; null if it has none.</summary>
    DateTimeOffset? CorrectedAt(Channel channel);
}
