using Microsoft.Extensions.Logging;
using PumpMonitor.Sensors.Buses;
using PumpMonitor.Sensors.Gpio;
using PumpMonitor.Stations.Text;

namespace PumpMonitor.Outputs.Relays;

/// <summary>Keeps one output as it should be. A call into the kernel cannot be cancelled, so each output has a thread to lose.</summary>
internal sealed partial class OutputThread : IDisposable
{
    // Writing again notices a chip that has gone, and restores one that is back.
    private static readonly TimeSpan Refresh = TimeSpan.FromSeconds(1);
    private static readonly TimeSpan QuietAfterWarning = TimeSpan.FromMinutes(10);

    private readonly IHardware hardware;
    private readonly TimeSpan longestSilence;
    private readonly ILogger logger;
    private readonly Thread thread;
    private readonly ITimer timer;
    private readonly object gate = new();
    private IGpioOutput? line;
    private bool? isAlarm;
    private long shownAt;
    private long? warnedAt;
    private bool owesRecoveryNote;
    private bool isDue = true;
    private bool isStopping;

    public OutputThread(AlarmOutput output, IHardware hardware, TimeSpan longestSilence, ILogger logger)
    {
        (Output, this.hardware, this.longestSilence, this.logger, shownAt) = (output, hardware, longestSilence, logger, hardware.Time.GetTimestamp());
        timer = hardware.Time.CreateTimer(_ => Wake(), null, Refresh, Refresh);
        thread = new Thread(Run) { Name = output.Gpio.Location, IsBackground = true };
        thread.Start();
    }

    public AlarmOutput Output { get; }

    public DeviceException? Failure { get; private set; }

    public void Show(bool alarm)
    {
        lock (gate)
        {
            shownAt = hardware.Time.GetTimestamp();
            if (isAlarm != alarm)
            {
                isAlarm = alarm;
                Wake();
            }
        }
    }

    public void Dispose()
    {
        timer.Dispose();
        lock (gate)
        {
            isStopping = true;
            Wake();
        }

        thread.Join(TimeSpan.FromSeconds(2));
    }

    private void Wake()
    {
        lock (gate)
        {
            isDue = true;
            Monitor.Pulse(gate);
        }
    }

    private void Run()
    {
        while (AwaitWanted() is { } isEnergised)
        {
            Drive(isEnergised);
        }

        // A released line may keep its level.
        Drive(isEnergised: false);
        line?.Dispose();
    }

    /// <returns>Whether to energise it; null to stop.</returns>
    private bool? AwaitWanted()
    {
        lock (gate)
        {
            while (!isDue)
            {
                Monitor.Wait(gate);
            }

            isDue = false;
            bool? alarm = hardware.Time.GetElapsedTime(shownAt) > longestSilence ? true : isAlarm;
            return isStopping ? null : alarm is not null && alarm != Output.IsFailSafe;
        }
    }

    private void Drive(bool isEnergised)
    {
        bool isHigh = isEnergised == Output.IsEnergisedWhenHigh;
        try
        {
            line ??= hardware.OpenGpioOutput(Output.Gpio, isHigh);
            line.Drive(isHigh);
            if (owesRecoveryNote)
            {
                LogRecovered(Output.Name);
            }

            (Failure, owesRecoveryNote) = (null, false);
        }
        catch (Exception failure) when (failure is not OutOfMemoryException)
        {
            // No lamp may take the station down.
            line?.Dispose();
            line = null;
            Fail(failure as DeviceException ?? Output.Gpio.Explain(failure) ?? new(Words.Printable(failure.Message).TrimEnd('.'), "Check its wiring."));
        }
    }

    private void Fail(DeviceException failure)
    {
        if (warnedAt is not { } warned || hardware.Time.GetElapsedTime(warned) >= QuietAfterWarning)
        {
            LogFailed(Output.Name, failure.Message, failure.Remedy);
            (warnedAt, owesRecoveryNote) = (hardware.Time.GetTimestamp(), true);
        }

        Failure = failure;
    }

    [LoggerMessage(LogLevel.Warning, "Output '{Output}' cannot show alarms: {Cause}. {Remedy}")]
    private partial void LogFailed(string output, string cause, string remedy);

    [LoggerMessage(LogLevel.Information, "Output '{Output}' works again.")]
    private partial void LogRecovered(string output);
}
