using Microsoft.Extensions.DependencyInjection;
using Microsoft.Extensions.Hosting;
using Microsoft.Extensions.Logging;
using PumpMonitor.Stations.Text;
using PumpMonitor.Storage.Outbox;

namespace PumpMonitor.Service;

/// <summary>
/// Runs a station until the host stops. A reload is an orderly stop and a start, so alarm states, totals and queued messages
/// go through the disk as at any restart. If the new file is wrong, the old one stays.
/// </summary>
internal sealed partial class Supervisor(
    ReadSetup readSetup, IServiceScopeFactory scopes, SystemdReports systemd, TimeProvider time, ILogger<Supervisor> logger) : BackgroundService
{
    private readonly AsyncAutoResetEvent wakeUp = new(time);
    private int reloadsAsked;

    // The setup that ran before a reload. It is kept until its successor has started.
    private ServiceSetup? replaced;

    // Why the last reload was refused.
    private string? refusal;

    /// <summary>Any thread may call it. It returns at once.</summary>
    public void Reload()
    {
        Interlocked.Increment(ref reloadsAsked);
        wakeUp.Set();
    }

    protected override async Task ExecuteAsync(CancellationToken stoppingToken)
    {
        ServiceSetup? next = readSetup().Validated();
        while (next is not null && !stoppingToken.IsCancellationRequested)
        {
            try
            {
                next = await RunUntilReloadAsync(next, stoppingToken);
            }
            catch (InputException wrong) when (replaced is not null)
            {
                Refuse(wrong.Message);
                next = replaced;
                replaced = null;
            }
        }
    }

    /// <returns>Null if a reload would lose nothing.</returns>
    private static string? WhyNotReload(Target running, Target wanted, StationService service)
    {
        if (wanted.Station.Id != running.Station.Id || wanted.Folder != running.Folder)
        {
            return "Another id or data folder would leave the totals, alarms and unsent messages behind. Restart the service if you mean that.";
        }

        return service.CanStore ? null : $"Nothing can be stored in {running.Folder.Path} now, so what waits in memory would be lost. Fix that first.";
    }

    /// <returns>What to run next; null for nothing.</returns>
    private async Task<ServiceSetup?> RunUntilReloadAsync(ServiceSetup setup, CancellationToken stopping)
    {
        await using AsyncServiceScope scope = StationScope.Create(scopes, setup);
        StationService service = scope.ServiceProvider.GetRequiredService<StationService>();
        await service.PrepareAsync();

        using CancellationTokenSource stop = CancellationTokenSource.CreateLinkedTokenSource(stopping);
        Task running = service.RunAsync(stop.Token);
        try
        {
            if (replaced is not null)
            {
                replaced = null;
                refusal = null;
                LogReloaded(setup.Target.Station.Path);
            }

            using ITimer? watchdog = systemd.Watch(service.Live);
            return await WaitForReloadAsync(setup, service, running);
        }
        finally
        {
            await stop.CancelAsync();
            await running;
        }
    }

    /// <returns>The new setup; null if the station has stopped.</returns>
    private async Task<ServiceSetup?> WaitForReloadAsync(ServiceSetup setup, StationService service, Task running)
    {
        wakeUp.SetAfter(running);
        while (!running.IsCompleted)
        {
            string status = $"Monitoring {setup.Target.Station.Name}";
            systemd.Ready(refusal is null ? status : $"{status} with its earlier file, since a reload was refused: {refusal}");
            if (Interlocked.Exchange(ref reloadsAsked, 0) == 0)
            {
                await wakeUp.WaitAsync(Timeout.InfiniteTimeSpan, CancellationToken.None);
            }
            else if (TryRead(setup.Target, service) is { } next)
            {
                replaced = setup;
                return next;
            }
        }

        return null;
    }

    /// <returns>Null if the reload is refused.</returns>
    private ServiceSetup? TryRead(Target running, StationService service)
    {
        try
        {
            LogReading(running.Station.Path);
            ServiceSetup wanted = readSetup().Validated();
            if (WhyNotReload(running, wanted.Target, service) is not { } reason)
            {
                return wanted;
            }

            Refuse(new Problem(new SourceLocation(running.Station.Path), reason).ToString());
        }
        catch (Exception wrong) when (wrong is not OutOfMemoryException)
        {
            // Nothing in a new file may end the station that runs.
            Refuse(wrong.Message);
        }

        return null;
    }

    private void Refuse(string reason)
    {
        refusal = reason;
        LogRefused(reason);
    }

    [LoggerMessage(LogLevel.Debug, "A reload is asked for. Reading {Path}.")]
    private partial void LogReading(string path);

    [LoggerMessage(LogLevel.Information, "Reloaded {Path}.")]
    private partial void LogReloaded(string path);

    [LoggerMessage(LogLevel.Error, "The reload is refused, and the station runs on as before. The next start will read the new file.\n{Reason}")]
    private partial void LogRefused(string reason);
}
