namespace PumpMonitor.Engine.Alarms;

/// <summary>What other sections of the station file may know of its <c>alarms</c> section.</summary>
public interface IAlarmIds
{
    /// <summary>Of every alarm that the station may have.</summary>
    IEnumerable<string> Ids { get; }
}
