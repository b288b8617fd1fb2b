using Microsoft.Extensions.Logging;
using PumpMonitor.Engine.Frames;
using PumpMonitor.Sensors.Polling;

namespace PumpMonitor.Service;

/// <summary>The sampling loop.</summary>
internal sealed partial class StationWorker(LiveStation live, IReadingSource source, TimeProvider time, ILogger<StationWorker> logger)
{
    /// <summary>Takes one sample. Its times are those at which it began.</summary>
    public async Task TickAsync(CancellationToken stopping)
    {
        TimeSpan elapsed = live.Elapsed;
        WallTime now = live.Now;
        live.Take(elapsed, now, await source.SampleAsync(stopping));
    }

    /// <summary>Samples on a thread of its own until it is stopped.</summary>
    public Task RunAsync(CancellationToken stopping) => SamplingThread.Run(() => Loop(stopping), stopping);

    // Each tick has its own due time, so that the errors of timers do not add up. Ticks that a stall has missed are not made up.
    private void Loop(CancellationToken stopping)
    {
        TimeSpan period = live.Station.Sampling.Period;
        long startedAt = time.GetTimestamp();
        for (long nextTick = 1; !stopping.IsCancellationRequested; nextTick++)
        {
            TickAsync(stopping).GetAwaiter().GetResult();
            TimeSpan now = time.GetElapsedTime(startedAt);
            long missed = (now.Ticks / period.Ticks) - nextTick;
            if (missed > 0)
            {
                nextTick += missed;
                LogMissed(missed);
            }

            TimeSpan wait = (nextTick * period) - now;
            stopping.WaitHandle.WaitOne((int)Math.Ceiling(Math.Max(0, wait.TotalMilliseconds)));
        }
    }

    [LoggerMessage(LogLevel.Debug, "Sampling was late, and skips {Count} samples.")]
    private partial void LogMissed(long count);
}
