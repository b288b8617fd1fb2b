using Microsoft.Extensions.DependencyInjection;
using PumpMonitor.Engine;
using PumpMonitor.Engine.Alarms;
using PumpMonitor.Sensors.Buses;

namespace PumpMonitor.Outputs.Relays;

/// <summary>
/// Shows the station's alarms on its lamps and relays, and reports those that cannot be driven. It updates them only while samples come,
/// so they show an alarm if sampling stops, or if this output does.
/// </summary>
internal sealed class RelayOutput(ILiveStation live, HeldRelays held, IHardware hardware, OutputHealth health, TimeProvider time) : IStationOutput
{
    private static readonly TimeSpan UpdateEvery = TimeSpan.FromSeconds(1);

    private readonly AlarmOutputs relays = held.For(live.Station, hardware);
    private readonly Lock gate = new();

    public static OutputKind Kind { get; } = new("relays", Create)
    {
        Section = OutputSettings.FileSection(names => names.Settings<IAlarmIds>().Ids),
        AddServices = services => services.AddSingleton<HeldRelays>(),
    };

    public void Take(AlarmEvent alarmEvent)
    {
        // Until the first sample, the alarms that were active before a reload are not known.
        if (live.SampleCount > 0)
        {
            ShowAlarms();
        }
    }

    public async Task RunAsync(CancellationToken stopping)
    {
        using PeriodicTimer timer = new(UpdateEvery, time);
        long samplesShown = 0;
        do
        {
            long samples = live.SampleCount;
            if (samples != samplesShown)
            {
                samplesShown = samples;
                ShowAlarms();
            }

            ReportFailures();
            health.KeepAlive();
        }
        while (await timer.WaitForNextTickAsync(stopping));
    }

    // The output is made even for a station with no relays, since that releases those of the station before a reload.
    private static RelayOutput? Create(OutputServices services)
    {
        RelayOutput output = services.Create<RelayOutput>();
        return output.relays.Count > 0 ? output : null;
    }

    // It reads all the states at once. Following the events one by one could switch a relay off and on again within one sample.
    private void ShowAlarms()
    {
        lock (gate)
        {
            relays.Show([.. live.Alarms.Where(alarm => alarm.IsActive).Select(alarm => (alarm.Id, alarm.Severity == Severity.Critical))]);
        }
    }

    private void ReportFailures()
    {
        Dictionary<string, DeviceException> failures = relays.Failures.ToDictionary();
        foreach (AlarmOutput relay in live.Station.Settings<OutputSettings>().Outputs)
        {
            DeviceException? failure = failures.GetValueOrDefault(relay.Name);
            health.SetFault(relay.Name, failure is null ? null : $"Output '{relay.Name}' cannot show alarms: {failure.Message}. {failure.Remedy}");
        }
    }
}
