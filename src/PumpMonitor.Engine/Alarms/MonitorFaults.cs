using PumpMonitor.Engine.Frames;
using PumpMonitor.Engine.Signals;

namespace PumpMonitor.Engine.Alarms;

/// <summary>What is wrong with the monitor itself. Any thread may report here; the next sample makes it an alarm.</summary>
public sealed class MonitorFaults
{
    public MonitorFault Storage { get; } = new("Storage works.");

    public MonitorFault Publishing { get; } = new("The broker takes the station's messages.");

    public MonitorFault DataLoss { get; } = new("No data is being lost.");

    internal static AlarmKind[] Kinds { get; } =
    [
        Kind("storage_fault", faults => faults.Storage),
        Kind("publish_refused", faults => faults.Publishing),

        // A loss is over in an instant, and must still be seen.
        Kind("data_loss", faults => faults.DataLoss) with { Latches = true },
    ];

    private static AlarmKind Kind(string name, Func<MonitorFaults, MonitorFault> fault) =>
        new(name, Severity.Warning, Watches: null, (_, _) => (model, _) => fault(model.MonitorFaults)) { OnDelay = TimeSpan.Zero };
}

public sealed class MonitorFault(string allWell) : IAlarmCondition
{
    private string? lasting;
    private string? passing;
    private string? lastSeen;

    IEnumerable<Signal> IAlarmCondition.Inputs => [];

    /// <summary>A fault that lasts until it is set to null.</summary>
    public void Set(string? message) => Volatile.Write(ref lasting, message);

    /// <summary>Something that happened once.</summary>
    public void Report(string message) => Volatile.Write(ref passing, message);

    Verdict IAlarmCondition.Judge(Reading[] signals, TimeSpan step)
    {
        string? now = Interlocked.Exchange(ref passing, null) ?? Volatile.Read(ref lasting);
        lastSeen = now ?? lastSeen;
        return now is null ? Verdict.Gone : Verdict.Present;
    }

    (string, (Key, double)[]) IAlarmCondition.Describe(Reading[] signals, bool active) => (active ? lastSeen! : allWell, []);
}
