using PumpMonitor.Engine.Alarms;
using PumpMonitor.Engine.Days;
using PumpMonitor.Engine.Frames;
using PumpMonitor.Hydraulics;

namespace PumpMonitor.Engine;

/// <summary>What an output may ask of a running station, from any thread.</summary>
public interface ILiveStation
{
    Station Station { get; }

    Run Run { get; }

    FrameLayout Layout { get; }

    MonitorFaults Faults { get; }

    IReadOnlyList<AlarmState> Alarms { get; }

    IDays Days { get; }

    /// <summary>How many samples this run has taken. It answers even when sampling is stuck.</summary>
    long SampleCount { get; }

    /// <inheritdoc cref="AlarmManager.Execute"/>
    Result<string> Execute(AlarmCommand command);
}
