using System.Globalization;
using System.Net.Sockets;
using Microsoft.Extensions.Hosting.Systemd;

namespace PumpMonitor.Service;

/// <summary>What the service tells systemd. Elsewhere it goes nowhere.</summary>
/// <param name="watchdog">How long systemd waits for a sign of life; null if it wants none.</param>
internal sealed class SystemdReports(ISystemdNotifier systemd, TimeSpan? watchdog, TimeProvider time)
{
    private const int FeedsPerTimeout = 4;

    public static SystemdReports OfProcess()
    {
        _ = long.TryParse(Environment.GetEnvironmentVariable("WATCHDOG_USEC"), NumberStyles.None, CultureInfo.InvariantCulture, out long microseconds);
        return new SystemdReports(new SystemdNotifier(), microseconds > 0 ? TimeSpan.FromMicroseconds(microseconds) : null, TimeProvider.System);
    }

    /// <param name="status">For <c>systemctl status</c>, which shows one line.</param>
    public void Ready(string status) => Send($"READY=1\nSTATUS={status.ReplaceLineEndings(" ")}");

    /// <summary>Feeds the watchdog, but only while samples come: a service that is up and blind must be restarted.</summary>
    /// <returns>Null when systemd has no watchdog on the service.</returns>
    public ITimer? Watch(LiveStation live)
    {
        if (watchdog is null)
        {
            return null;
        }

        TimeSpan interval = watchdog.Value / FeedsPerTimeout;
        return time.CreateTimer(_ => FeedIfSampling(live, interval), state: null, interval, interval);
    }

    private void FeedIfSampling(LiveStation live, TimeSpan interval)
    {
        if (live.SinceLastSample < interval + live.Station.Sampling.Period)
        {
            Send("WATCHDOG=1");
        }
    }

    private void Send(string state)
    {
        try
        {
            systemd.Notify(new ServiceState(state));
        }
        catch (SocketException)
        {
            // A manager that is not listening is no reason to stop monitoring.
        }
    }
}
