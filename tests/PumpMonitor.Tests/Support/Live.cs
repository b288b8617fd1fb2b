using Microsoft.Extensions.DependencyInjection;
using Microsoft.Extensions.Logging;
using Microsoft.Extensions.Time.Testing;
using PumpMonitor.Engine;
using PumpMonitor.Engine.Alarms;
using PumpMonitor.Engine.Frames;
using PumpMonitor.Outputs;
using PumpMonitor.Outputs.HomeAssistant;
using PumpMonitor.Outputs.Mqtt.Connection;
using PumpMonitor.Outputs.Mqtt.Publishing;
using PumpMonitor.Outputs.Running;
using PumpMonitor.Outputs.Sparkplug;
using PumpMonitor.Service;
using PumpMonitor.Simulation;
using PumpMonitor.Simulation.Scenarios;
using PumpMonitor.Storage;
using PumpMonitor.Storage.Folder;
using PumpMonitor.Storage.Outbox;

namespace PumpMonitor.Tests.Support;

/// <summary>
/// The service's own worker on a simulated station, through the real drivers, on a clock that the test moves.
/// Disposing it is a power cut; <see cref="StopAsync"/> is an orderly stop.
/// </summary>
internal sealed class Live : IStationListener, IWallClock, IDisposable
{
    private readonly StationWorker worker;
    private readonly string? folder;
    private readonly List<(StationOutputs Outputs, ServiceProvider Services)> started = [];

    /// <param name="scenario">A built-in scenario's name, or the steps of one as a YAML list.</param>
    /// <param name="folder">Where to record; null for nowhere.</param>
    /// <param name="cursors">The outbox's cursors beside those of MQTT.</param>
    /// <param name="isSimulated">False to pass the run off as a real one.</param>
    /// <param name="startAt">The time at its start; null for the beginning of 2026.</param>
    public Live(
        Station station,
        string scenario = "steady",
        string? folder = null,
        CursorId[]? cursors = null,
        bool isSimulated = true,
        DateTimeOffset? startAt = null)
    {
        Time = new FakeTimeProvider(startAt ?? DateTimeOffset.UnixEpoch.AddYears(56));
        Station = station;
        this.folder = folder;
        Scenario played = scenario.Contains('{')
            ? Scenario.Parse("scenario.yaml", $"version: 1\nsteps:\n{scenario}", station)
            : Scenario.Load(scenario, station);
        Run run = Run.New(isSimulated);
        MonitorFaults faults = new();
        CursorId[] allCursors = [CursorId.MqttFrames, CursorId.MqttEvents, .. cursors ?? []];
        Recorder = folder is null ? null : new Recorder(station, new DataFolder(folder), run, allCursors, faults, Time, Log.For<Recorder>());
        Outputs = new StationOutputs(faults, Time, Log.For<StationOutputs>());
        Outputs.Add("test", this);
        Service = new LiveStation(station, run, faults, Recorder, Outputs, this, Time, Log.For<LiveStation>());
        Plant = new SimulatedStation(station, played, Time, Log);
        worker = new StationWorker(Service, Plant, Time, Log.For<StationWorker>());
    }

    public Station Station { get; }

    public FakeTimeProvider Time { get; }

    /// <summary>How far the wall clock is off. It is then not synchronised.</summary>
    public TimeSpan ClockError { get; set; }

    public KeptLog Log { get; } = new();

    public LiveStation Service { get; }

    public SimulatedStation Plant { get; }

    public List<Frame> Frames { get; } = [];

    public List<AlarmEvent> AlarmEvents { get; } = [];

    public Recorder? Recorder { get; }

    public StationOutputs Outputs { get; }

    public OutboxCursor MqttFrames => Recorder!.Cursor(CursorId.MqttFrames);

    public OutboxCursor MqttEvents => Recorder!.Cursor(CursorId.MqttEvents);

    /// <summary>Whether <see cref="RunAsync"/> ends only when every output has taken all that it was given.</summary>
    public bool WaitsForOutputs { get; init; } = true;

    WallTime IWallClock.Now => new(Time.GetUtcNow() + ClockError, ClockError == TimeSpan.Zero);

    /// <summary>A broker's deadlines run on real time, unless the test gives another.</summary>
    public Live PublishTo(MqttSettings settings, TimeProvider? time = null) => Start(
        [StationPublisher.Kind, Announcer.Kind, EdgeNode.Kind],
        services => services.AddSingleton(settings).AddSingleton(time ?? TimeProvider.System));

    /// <summary>Starts outputs, with the services that the host would give them.</summary>
    /// <param name="watchTime">The time by which they are watched and restarted; null for real time.</param>
    public Live Start(OutputKind[] kinds, Action<IServiceCollection>? addServices = null, TimeProvider? watchTime = null)
    {
        ServiceCollection services = new();
        services.AddSingleton<ILiveStation>(Service).AddSingleton(Station).AddSingleton(TimeProvider.System);
        services.AddLogging(logging => logging.AddProvider(Log.AsProvider()));
        if (Recorder is not null)
        {
            services.AddSingleton<IOutbox>(Recorder).AddSingleton(new DataFolder(folder!));
        }

        Array.ForEach(kinds, kind => kind.AddServices?.Invoke(services));
        addServices?.Invoke(services);
        ServiceProvider provider = services.BuildServiceProvider();
        StationOutputs outputs = new(Service.Faults, watchTime ?? TimeProvider.System, Log.For<StationOutputs>());
        Array.ForEach(kinds, kind => outputs.Start(kind, provider));
        Outputs.Add("outputs", outputs);
        started.Add((outputs, provider));
        Assert.True(SpinWait.SpinUntil(OutputsAreIdle, TimeSpan.FromMinutes(1)), "Gave up waiting for the outputs to start.");
        return this;
    }

    /// <returns>The last frame.</returns>
    public async Task<Frame> RunAsync(double seconds)
    {
        for (int tick = 0; tick < Math.Round(seconds / Station.Sampling.Period.TotalSeconds); tick++)
        {
            Task ticking = worker.TickAsync(TestContext.Current.CancellationToken);

            // A hung device is only given up on when the clock moves.
            await Wait.Until(() => ticking.Wait(20) || Plant.IsHanging, "a sample");
            await Wait.Until(() => SpinWait.SpinUntil(() => Plant.IsSettled, 20), "the buses");
            Time.Advance(Station.Sampling.Period);
            await ticking;
            Recorder?.Work();
        }

        await Wait.Until(OutputsAreIdle, "the outputs");
        return Frames.LastOrDefault()!;
    }

    /// <summary>Samples on until another thread has done something.</summary>
    public Task RunUntilAsync(Func<bool> condition, string what) =>
        Wait.Until(condition, what, () => RunAsync(Station.Sampling.Period.TotalSeconds).GetAwaiter().GetResult());

    public AlarmState Alarm(string id) => Service.Alarms.Single(alarm => alarm.Id == id);

    /// <summary>Waits with the clock standing still, and the recorder feeding the publisher.</summary>
    public Task UntilAsync(Func<bool> condition, string what) => Wait.Until(condition, what, Recorder!.Work);

    public async Task StopAsync()
    {
        await StopOutputsAsync();
        Service.SaveMemory();
        await (Recorder?.RunAsync(new CancellationToken(canceled: true)) ?? Task.CompletedTask);
    }

    public void Take(Frame frame) => Frames.Add(frame);

    public void Take(AlarmEvent alarmEvent) => AlarmEvents.Add(alarmEvent);

    public void Dispose()
    {
        StopOutputsAsync().GetAwaiter().GetResult();
        foreach ((StationOutputs outputs, ServiceProvider services) in started)
        {
            outputs.Dispose();
            services.Dispose();
        }

        Recorder?.Dispose();
        Plant.Dispose();
        Outputs.Dispose();
    }

    private bool OutputsAreIdle() => !WaitsForOutputs || started.TrueForAll(each => each.Outputs.IsIdle);

    private Task StopOutputsAsync() => Task.WhenAll(started.Select(each => each.Outputs.StopAsync()));
}
