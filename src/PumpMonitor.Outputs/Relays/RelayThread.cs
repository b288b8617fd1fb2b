using Microsoft.Extensions.Logging;
using PumpMonitor.Sensors.Buses;
using PumpMonitor.Sensors.Gpio;
using PumpMonitor.Stations.Text;

namespace PumpMonitor.Outputs.Relays;

/// <summary>Drives one lamp or relay. A call into the kernel cannot be cancelled, so each has its own thread, and one that hangs holds up no other.</summary>
internal sealed partial class RelayThread : IDisposable
{
    private const int RefreshesUntilHung = 5;

    // Writing the level again notices a chip that has gone, and restores one that is back.
    private static readonly TimeSpan RefreshEvery = TimeSpan.FromSeconds(1);
    private static readonly TimeSpan QuietAfterWarning = TimeSpan.FromMinutes(10);
    private static readonly TimeSpan TimeToRelease = TimeSpan.FromSeconds(2);

    private readonly IHardware hardware;
    private readonly TimeSpan maxSilence;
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

    // This is null while the thread is not in a call to the line.
    private int? refreshesInCall;

    /// <param name="maxSilence">If <see cref="Show"/> is not called for so long, the relay shows an alarm.</param>
    public RelayThread(AlarmOutput output, IHardware hardware, TimeSpan maxSilence, ILogger logger)
    {
        Output = output;
        this.hardware = hardware;
        this.maxSilence = maxSilence;
        this.logger = logger;
        shownAt = hardware.Time.GetTimestamp();
        timer = hardware.Time.CreateTimer(_ => Refresh(), null, RefreshEvery, RefreshEvery);
        thread = new Thread(Run) { Name = output.Gpio.Location, IsBackground = true };
        thread.Start();
    }

    public AlarmOutput Output { get; }

    /// <summary>Null while it can be driven.</summary>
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

        thread.Join(TimeToRelease);
    }

    private void Refresh()
    {
        lock (gate)
        {
            refreshesInCall++;
            if (refreshesInCall == RefreshesUntilHung)
            {
                Fail(new DeviceException($"the call to {Output.Gpio.Location} does not return", "Check its chip and wiring."));
            }

            Wake();
        }
    }

    // The caller holds the lock.
    private void Wake()
    {
        isDue = true;
        Monitor.Pulse(gate);
    }

    private void Run()
    {
        while (WaitUntilDue() is { } isEnergised)
        {
            Drive(isEnergised);
        }

        // A line that is released may keep its level, so it is switched off first.
        Drive(isEnergised: false);
        Release();
    }

    /// <returns>Whether to energise it; null to stop.</returns>
    private bool? WaitUntilDue()
    {
        lock (gate)
        {
            refreshesInCall = null;
            while (!isDue)
            {
                Monitor.Wait(gate);
            }

            if (isStopping)
            {
                return null;
            }

            isDue = false;
            refreshesInCall = 0;
            bool? showsAlarm = hardware.Time.GetElapsedTime(shownAt) > maxSilence ? true : isAlarm;
            return showsAlarm switch
            {
                true => !Output.IsFailSafe,
                false => Output.IsFailSafe,
                null => false,
            };
        }
    }

    private void Drive(bool isEnergised)
    {
        bool isHigh = isEnergised == Output.IsEnergisedWhenHigh;
        try
        {
            line ??= hardware.OpenGpioOutput(Output.Gpio, isHigh);
            line.Drive(isHigh);
            Recover();
        }
        catch (Exception failure) when (failure is not OutOfMemoryException)
        {
            // An exception that left this thread would end the process.
            Fail(Explain(failure));
            Release();
        }
    }

    private void Release()
    {
        try
        {
            line?.Dispose();
        }
        catch (Exception failure) when (failure is not OutOfMemoryException)
        {
            Fail(Explain(failure));
        }

        line = null;
    }

    private DeviceException Explain(Exception failure) =>
        failure as DeviceException
        ?? Output.Gpio.Explain(failure)
        ?? new DeviceException(Words.Printable(failure.Message).TrimEnd('.'), "Check its wiring.");

    private void Recover()
    {
        lock (gate)
        {
            if (owesRecoveryNote)
            {
                owesRecoveryNote = false;
                LogRecovered(Output.Name);
            }

            refreshesInCall = null;
            Failure = null;
        }
    }

    private void Fail(DeviceException failure)
    {
        lock (gate)
        {
            if (warnedAt is not { } warned || hardware.Time.GetElapsedTime(warned) >= QuietAfterWarning)
            {
                warnedAt = hardware.Time.GetTimestamp();
                owesRecoveryNote = true;
                LogFailed(Output.Name, failure.Message, failure.Remedy);
            }

            Failure = failure;
        }
    }

    [LoggerMessage(LogLevel.Warning, "Output '{Output}' cannot show alarms: {Cause}. {Remedy}")]
    private partial void LogFailed(string output, string cause, string remedy);

    [LoggerMessage(LogLevel.Information, "Output '{Output}' works again.")]
    private partial void LogRecovered(string output);
}
