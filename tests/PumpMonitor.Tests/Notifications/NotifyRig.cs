using Microsoft.Extensions.Time.Testing;
using PumpMonitor.Engine.Alarms;
using PumpMonitor.Engine.Frames;
using PumpMonitor.Outputs;
using PumpMonitor.Outputs.Notifications;
using PumpMonitor.Outputs.Notifications.Channels;
using PumpMonitor.Outputs.Notifications.Messages;
using PumpMonitor.Outputs.Notifications.Settings;
using PumpMonitor.Outputs.Running;
using PumpMonitor.Sensors;
using PumpMonitor.Service;
using PumpMonitor.Storage;
using PumpMonitor.Storage.Folder;

namespace PumpMonitor.Tests.Notifications;

/// <summary>A channel that keeps what it is sent, and answers as the test says.</summary>
internal sealed class Inbox : IChannel
{
    public List<Notification> Messages { get; } = [];

    public string[] Titles => [.. Messages.Select(message => message.Title)];

    public int Attempts { get; private set; }

    public Delivery Answer { get; set; } = Delivery.Sent;

    public Task<Delivery> SendAsync(Notification notification, CancellationToken cancellation)
    {
        Attempts++;
        if (Answer.Status == DeliveryStatus.Sent)
        {
            Messages.Add(notification);
        }

        return Task.FromResult(Answer);
    }

    public void Dispose()
    {
        // The messages stay for the test to read.
    }
}

/// <summary>One run of a real engine, outbox and channel worker, on readings and a clock that the test sets. Disposing it is a power cut.</summary>
internal sealed class NotifyRig : IWallClock, IDisposable
{
    public const string Channel = "ntfy: \"http://127.0.0.1:1/unused\"";

    private const string Sections = """
        sampling: { rate: 1 Hz, publish_every: 10 s }
        storage: { commit_every: 5 min }
        sensors:
          q:       { unit: m3/h }
          run:     { unit: on/off }
          bearing: { unit: degC, name: Motor bearing }
          float:   { unit: on/off }
        pumps: { p1: { name: Duty pump, running: run, flow: q, minimum_flow: 10 m3/h, nameplate: { flow: 30 m3/h, head: 20 m } } }
        alarms:
          bearing/hot: { above: 80 degC, severity: critical, message: Check the oil. }
          float/flood: { when: true, latch: true, severity: critical }
        """;

    private readonly FakeTimeProvider time;
    private readonly Recorder recorder;
    private readonly StationOutputs outputs;
    private readonly LiveStation live;
    private readonly IChannelWorker? worker;
    private TimeSpan elapsed;

    /// <param name="channel">The keys of the one channel; null for a station with none.</param>
    /// <param name="identity">Further keys of the <c>station</c> section.</param>
    /// <param name="startAt">The time at its start, in UTC.</param>
    public NotifyRig(Folder folder, Inbox inbox, string? channel = Channel, string identity = "", string startAt = "2026-03-02T08:00Z")
    {
        string notify = channel is null ? "" : $"notify: {{ phone: {{ {channel} }} }}";
        Station station = StationFiles.Format.Parse("s", $"version: 1\nstation: {{ id: mill, name: Mill Lane, {identity} }}\n{Sections}\n{notify}");
        Run run = Run.New(isSimulated: false);
        MonitorFaults faults = new();
        DataFolder data = new(folder.Path);
        time = new FakeTimeProvider(DateTimeOffset.Parse(startAt));
        recorder = new Recorder(station, data, run, [.. Notifier.Kind.Cursors(station)], faults, time, Log.For<Recorder>());
        outputs = new StationOutputs(faults, time, Log.For<StationOutputs>());
        live = new LiveStation(station, run, faults, recorder, outputs, this, time, Log.For<LiveStation>());
        Notifier notifier = new(live, recorder, data, new OutputHealth("notify", faults.Outputs), time, Log.For<Notifier>());
        outputs.Add("notify", new Frames(notifier));
        worker = station.Settings<NotifySettings>().Channels is [var settings] ? notifier.WorkerFor(settings, inbox) : null;
    }

    public KeptLog Log { get; } = new();

    /// <summary>In m³/h, while the pump runs.</summary>
    public double Flow { get; set; } = 30;

    public bool IsRunning { get; set; } = true;

    public double Bearing { get; set; } = 40;

    public bool IsFlooded { get; set; }

    public bool IsSampling { get; set; } = true;

    /// <summary>How far the wall clock is off. It is then not synchronised.</summary>
    public TimeSpan ClockError { get; set; }

    public WallTime Now => new(time.GetUtcNow() + ClockError, ClockError == TimeSpan.Zero);

    public AlarmState Alarm(string id) => live.Alarms.Single(alarm => alarm.Id == id);

    public void Execute(AlarmAction action, string alarm, double minutes = 0) =>
        Assert.True(live.Execute(new AlarmCommand(action, alarm, TimeSpan.FromMinutes(minutes))).HasValue);

    public async Task RunAsync(double minutes)
    {
        for (int second = 0; second < Math.Round(minutes * 60); second++)
        {
            // The ripple keeps a steady reading from counting as frozen.
            double ripple = 0.01 * (second % 2);
            double[] readings = [IsRunning ? (Flow + ripple) / 3600 : 0, IsRunning ? 1 : 0, Bearing + ripple, IsFlooded ? 1 : 0];
            if (IsSampling)
            {
                live.Take(elapsed, Now, [.. readings.Select(reading => new Sample(reading))]);
            }

            recorder.Work();
            await (worker?.StepAsync(elapsed, TestContext.Current.CancellationToken) ?? Task.CompletedTask);
            elapsed += TimeSpan.FromSeconds(1);
            time.Advance(TimeSpan.FromSeconds(1));
        }
    }

    public void Dispose()
    {
        recorder.Dispose();
        outputs.Dispose();
    }

    private sealed class Frames(Notifier notifier) : PumpMonitor.Engine.IStationListener
    {
        public void Take(Frame frame) => notifier.Take(frame);

        public void Take(AlarmEvent alarmEvent)
        {
            // The worker reads events from the outbox.
        }
    }
}
