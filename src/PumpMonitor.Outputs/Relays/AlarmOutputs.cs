using Microsoft.Extensions.Logging;
using PumpMonitor.Sensors.Buses;

namespace PumpMonitor.Outputs.Relays;

/// <summary>Drives a station's lamps and relays. Disposing it de-energises them all.</summary>
public sealed class AlarmOutputs : IDisposable
{
    private readonly RelayThread[] threads;

    /// <param name="updatePeriod">How often <see cref="Show"/> will be called. When the calls stop, every output shows an alarm.</param>
    public AlarmOutputs(OutputSettings settings, IHardware hardware, TimeSpan updatePeriod, ILogger logger)
    {
        TimeSpan maxSilence = TimeSpan.FromSeconds(10) + (3 * updatePeriod);
        threads = [.. settings.Outputs.Select(output => new RelayThread(output, hardware, maxSilence, logger))];
    }

    public int Count => threads.Length;

    /// <summary>The outputs that cannot be driven now, and why.</summary>
    public IEnumerable<(string Output, DeviceException Failure)> Failures =>
        from thread in threads
        let failure = thread.Failure
        where failure is not null
        select (thread.Output.Name, failure);

    /// <summary>Takes all the alarms that are active now. It never waits for a line.</summary>
    public void Show(ReadOnlySpan<(string Id, bool IsCritical)> active)
    {
        foreach (RelayThread thread in threads)
        {
            bool isAlarm = false;
            foreach (var (id, isCritical) in active)
            {
                isAlarm |= thread.Output.Shows(id, isCritical);
            }

            thread.Show(isAlarm);
        }
    }

    public void Dispose()
    {
        foreach (RelayThread thread in threads)
        {
            thread.Dispose();
        }
    }
}
