using PumpMonitor.Engine.Alarms;
using PumpMonitor.Engine.Frames;

namespace PumpMonitor.Engine;

/// <summary>
/// Carries a live station's results to the outside. It is made and called on a thread of its own. If it throws, or a call does not return,
/// it is replaced by a new one. It is disposed at its end if it is <see cref="IDisposable"/>.
/// </summary>
public interface IStationOutput
{
    /// <summary>Takes the latest frame. An output that is slow skips frames; one that must lose nothing reads a cursor on the outbox.</summary>
    void Take(Frame frame)
    {
    }

    /// <summary>Takes each change of an alarm, in order. After a restart it first gets the present state of every alarm.</summary>
    void Take(AlarmEvent alarmEvent)
    {
    }

    /// <summary>Does the output's background work, beside the calls of <c>Take</c>. It may end early if there is nothing more to do.</summary>
    /// <param name="stopping">Is cancelled after the last result has been taken. The output then has three seconds to finish.</param>
    Task RunAsync(CancellationToken stopping);
}
