using PumpMonitor.Engine.Alarms;
using PumpMonitor.Monitoring;

namespace PumpMonitor.Tests.Diagnosis.Trial;

/// <summary>An engine that listens to a trial's plant, with all of its sensors or only some.</summary>
internal sealed class Observer
{
    private readonly int[] sources;
    private readonly Reading[] own;

    public Observer(TrialRun run, Station station)
    {
        sources = [.. station.Sensors.Select(sensor => run.Station.Paper.Sensors.First(each => each.Name == sensor.Name).Index)];
        own = new Reading[sources.Length];
        Engine = new StationMonitor(station, TimeSpan.FromSeconds(1), Events.Add);
    }

    public StationMonitor Engine { get; }

    public List<AlarmEvent> Events { get; } = [];

    public IEnumerable<AlarmState> Active => Engine.Alarms.States.Where(alarm => alarm.IsActive);

    public bool IsActive(string id) => Active.Any(alarm => alarm.Id == id);

    public void Listen(TimeSpan elapsed, Reading[] readings)
    {
        for (int i = 0; i < own.Length; i++)
        {
            own[i] = readings[sources[i]];
        }

        Engine.Sample(elapsed, DateTimeOffset.UnixEpoch + elapsed, own);
    }
}
