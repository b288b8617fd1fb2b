using PumpMonitor.Engine.Frames;
using PumpMonitor.Engine.Signals;

namespace PumpMonitor.Engine.Alarms;

/// <summary>What is wrong with the monitor itself. Any thread may report here; the next sample makes it an alarm.</summary>
public sealed class MonitorFaults
{
    public MonitorFault Storage { get; } = new("Storage works.");

    public MonitorFault Publishing { get; } = new("The broker takes the station's messages.");

    public MonitorFault Outputs { get; } = new("Every output works.");

    public MonitorFault DataLoss { get; } = new("No data is being lost.");

    internal static AlarmKind[] Kinds { get; } =
    [
        Kind("storage_fault", faults => faults.Storage),
        Kind("publish_refused", faults => faults.Publishing),
        Kind("output_fault", faults => faults.Outputs),

        // A loss is over in an instant, and must still be seen.
        Kind("data_loss", faults => faults.DataLoss) with { Latches = true },
    ];

    private static AlarmKind Kind(string name, Func<MonitorFaults, MonitorFault> fault) =>
        new(name, Severity.Warning, Watches: null, (_, _) => (model, _) => fault(model.MonitorFaults)) { OnDelay = TimeSpan.Zero };
}

public sealed class MonitorFault(string allWell) : IAlarmCondition
{
    private readonly Lock gate = new();
    private readonly OrderedDictionary<string, string> lasting = [];
    private readonly OrderedDictionary<string, string> passing = [];
    private string? lastSeen;

    IEnumerable<Signal> IAlarmCondition.Inputs => [];

    /// <summary>Sets a fault that lasts until the same cause is set to null.</summary>
    /// <param name="cause">An id that stays the same from run to run, such as "calibration".</param>
    public void Set(string cause, string? message)
    {
        lock (gate)
        {
            if (message is null)
            {
                lasting.Remove(cause);
            }
            else
            {
                lasting[cause] = message;
            }
        }
    }

    /// <summary>Reports something that happened once.</summary>
    /// <inheritdoc cref="Set"/>
    public void Report(string cause, string message)
    {
        lock (gate)
        {
            passing[cause] = message;
        }
    }

    Verdict IAlarmCondition.Judge(Reading[] signals, TimeSpan step)
    {
        lock (gate)
        {
            OrderedDictionary<string, string> current = passing.Count > 0 ? passing : lasting;
            if (current.Count == 0)
            {
                return Verdict.Gone;
            }

            lastSeen = current.GetAt(0).Value;
            passing.Clear();
            return Verdict.Present;
        }
    }

    (string, (ValueDefinition, double)[]) IAlarmCondition.Describe(Reading[] signals, bool active) => (active ? lastSeen! : allWell, []);
}
