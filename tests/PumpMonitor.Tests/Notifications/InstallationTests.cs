using PumpMonitor.Engine.Alarms;
using PumpMonitor.Outputs;
using PumpMonitor.Outputs.Notifications;
using PumpMonitor.Outputs.Notifications.Messages;
using PumpMonitor.Outputs.Notifications.Settings;
using PumpMonitor.Storage.Folder;

namespace PumpMonitor.Tests.Notifications;

/// <summary>What the owner of a template's station is told.</summary>
public sealed class InstallationTests : IDisposable
{
    private readonly Folder folder = new();
    private readonly Inbox inbox = new();

    public void Dispose() => folder.Dispose();

    [Fact]
    public async Task A_blocked_pump_in_a_lift_station_gives_three_messages_however_often_it_runs()
    {
        string text = StationFiles.BuiltIn("lift-station").Replace("rate: 2 Hz", "rate: 1 Hz, publish_every: 10 s");
        Station station = StationFiles.Format.Parse("s", $"{text}\nnotify: {{ phone: {{ {NotifyRig.Channel} }} }}");

        await PlayAsync(station, "steady", startHour: 0, hours: 2);
        List<AlarmEvent> events = await PlayAsync(station, "blocked-pump", startHour: 2, hours: 1.5);

        Assert.InRange(events.Count(each => each is { Change: AlarmChange.Raised, State.Id: "p1/dead_head" }), 4, 30);
        string[] labels = ["Critical", "Off while stopped", "Critical, again"];
        Assert.Equal(labels.Select(label => $"{label}: Pump 1 runs with no flow (Lift station)"), inbox.Titles);
    }

    [Theory]
    [InlineData("tank", "tank is waterlogged.", "Pressure tank is waterlogged.")]
    [InlineData("tank", "The pressure of tank is low. Drain the tank.", "The pressure of Pressure tank is low. Drain the tank.")]
    [InlineData("tank", "Stop its pump, and shelve pump/dry_run.", "Stop its pump, and shelve pump/dry_run.")]
    public void A_key_gives_way_to_its_name_but_a_plain_word_does_not(string part, string observation, string expected)
    {
        AlarmMessage message = new(observation);
        AlarmState state = new($"{part}/any", Severity.Warning) { IsPresent = true, MetricMessage = message, UsMessage = message };
        AlarmRecord record = AlarmRecord.Of(new AlarmEvent("well", Run: null, Seq: 1, DateTimeOffset.UnixEpoch, AlarmChange.Raised, state));

        Assert.Equal(expected, new StationWording(Yaml.BuiltIn("house-well")).Message(record).Observation);
    }

    private async Task<List<AlarmEvent>> PlayAsync(Station station, string scenario, int startHour, double hours)
    {
        DateTimeOffset start = new(2026, 3, 2, startHour, 0, 0, TimeSpan.Zero);
        using Live live = new(station, scenario, folder.Path, [.. Notifier.Kind.Cursors(station)], startAt: start);
        OutputHealth health = new("notify", live.Service.Faults.Outputs);
        Notifier notifier = new(live.Service, live.Recorder!, new DataFolder(folder.Path), health, live.Time, live.Log.For<Notifier>());
        IChannelWorker worker = notifier.WorkerFor(station.Settings<NotifySettings>().Channels[0], inbox);
        for (int second = 0; second < hours * 3600; second++)
        {
            await live.RunAsync(1);
            await worker.StepAsync(TimeSpan.FromSeconds(second), TestContext.Current.CancellationToken);
        }

        await live.StopAsync();
        return live.AlarmEvents;
    }
}
