using Microsoft.Extensions.Logging;
using PumpMonitor.Stations.Text;
using PumpMonitor.Storage.Outbox;

namespace PumpMonitor.Service;

/// <summary>
/// Runs a station until told to stop. A reload is an orderly stop and a start, so alarm states, totals and queued messages
/// go through the disk as at any restart. If the new file is wrong, the old one stays.
/// </summary>
/// <param name="read">Reads the station file as it is now.</param>
internal sealed partial class Supervisor(Func<ServiceSetup> read, SystemdReports systemd, TimeProvider time, ILogger logger)
{
    private readonly AsyncAutoResetEvent wakeUp = new(time);
    private int reloadsAsked;

    // What ran before a reload, until its successor has started.
    private ServiceSetup? replaced;
    private string? refusal;

    public void Reload()
    {
        Interlocked.Increment(ref reloadsAsked);
        wakeUp.Set();
    }

    public async Task RunAsync(CancellationToken stopping)
    {
        using HeldRelays relays = new(logger);
        for (ServiceSetup? next = read().Checked(); next is not null && !stopping.IsCancellationRequested;)
        {
            try
            {
                next = await RunUntilReloadAsync(next, relays, stopping);
            }
            catch (InputException wrong) when (replaced is not null)
            {
                Refuse(wrong.Message);
                (next, replaced) = (replaced, null);
            }
        }
    }

    private static string? WhyNotNow(Target running, Target wanted, LiveStation live) =>
        wanted.Station.Id != running.Station.Id || wanted.Folder != running.Folder
            ? "Another id or data folder would leave the totals, alarms and unsent messages behind. Restart the service if you mean that."
            : live.Recorder!.CanStore ? null
            : $"Nothing can be stored in {running.Folder.Path} now, so what waits in memory would be lost. Mend that first.";

    /// <returns>What to run next; null for nothing.</returns>
    private async Task<ServiceSetup?> RunUntilReloadAsync(ServiceSetup setup, HeldRelays relays, CancellationToken stopping)
    {
        using CancellationTokenSource finish = CancellationTokenSource.CreateLinkedTokenSource(stopping);
        StationService service = new(setup, relays, time, logger);
        Task running = service.RunAsync(onReady: null, finish.Token);
        try
        {
            return await Task.WhenAny(service.Started, running) == running ? null : await AwaitReloadAsync(setup, await service.Started, running);
        }
        finally
        {
            await finish.CancelAsync();
            await running;
        }
    }

    private async Task<ServiceSetup?> AwaitReloadAsync(ServiceSetup setup, LiveStation live, Task running)
    {
        if (replaced is not null)
        {
            (replaced, refusal) = (null, null);
            LogReloaded(live.Station.Path);
        }

        using ITimer? watchdog = systemd.Watch(live);
        wakeUp.SetAfter(running);
        while (!running.IsCompleted)
        {
            systemd.Ready($"Monitoring {live.Station.Name}{(refusal is null ? "" : $" with its earlier file, since a reload was refused: {refusal}")}");
            if (Interlocked.Exchange(ref reloadsAsked, 0) == 0)
            {
                await wakeUp.WaitAsync(Timeout.InfiniteTimeSpan, CancellationToken.None);
            }
            else if (TryRead(setup, live) is { } next)
            {
                replaced = setup;
                return next;
            }
        }

        return null;
    }

    private ServiceSetup? TryRead(ServiceSetup running, LiveStation live)
    {
        try
        {
            ServiceSetup wanted = read().Checked();
            return WhyNotNow(running.Target, wanted.Target, live) is { } reason ? throw new InputException(new SourceLocation(live.Station.Path), reason) : wanted;
        }
        catch (Exception wrong) when (wrong is not OutOfMemoryException)
        {
            // Nothing in a new file may end the station that runs.
            Refuse(wrong.Message);
            return null;
        }
    }

    private void Refuse(string reason) => LogRefused(refusal = reason);

    [LoggerMessage(LogLevel.Information, "Reloaded {Path}.")]
    private partial void LogReloaded(string path);

    [LoggerMessage(LogLevel.Error, "The reload is refused, and the station runs on as before. The next start will read the new file.\n{Reason}")]
    private partial void LogRefused(string reason);
}
