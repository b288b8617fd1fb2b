using PumpMonitor.Monitoring.SteadyState;

namespace PumpMonitor.Monitoring.Alarms;

/// <summary>What an alarm is given to make its condition for one part.</summary>
internal sealed class AlarmContext(StationModel model, AlarmSetup setup, DiagnosticsPlan diagnostics, MonitorFaults faults)
{
    public StationModel Model => model;

    public Station Station => model.Station;

    public AlarmRule Rule => setup.Rule;

    public string Part => setup.Rule.Part;

    /// <summary>For an alarm that watches pumps.</summary>
    public PumpModel Pump => model.Pumps[Part];

    /// <summary>The alarm's own settings for this part.</summary>
    public AlarmOptions Options => setup.Options;

    /// <summary>For an alarm that needs means of steady running with their uncertainty, in place of single samples.</summary>
    public DiagnosticsPlan Diagnostics => diagnostics;

    public MonitorFaults Faults => faults;

    /// <summary>One of this part's values; null when the station cannot supply it.</summary>
    public Signal? Find(ValueDefinition value) => model.Find(Part, value);
}
