using Microsoft.Extensions.Time.Testing;
using PumpMonitor.Engine;
using PumpMonitor.Engine.Alarms;
using PumpMonitor.Engine.Frames;
using PumpMonitor.Outputs.Mqtt.Connection;
using PumpMonitor.Outputs.Mqtt.Publishing;
using PumpMonitor.Service;
using PumpMonitor.Simulation;
using PumpMonitor.Simulation.Scenarios;
using PumpMonitor.Storage;
using PumpMonitor.Storage.Folder;

namespace PumpMonitor.Tests.Support;

/// <summary>
/// The service's own worker on a simulated station, through the real drivers, on a clock that the test moves.
/// Disposing it is a power cut; <see cref="StopAsync"/> is an orderly stop.
/// </summary>
internal sealed class Live : IStationOutput, IDisposable
{
    private readonly StationWorker worker;
    private readonly CancellationTokenSource finish = new();
    private Task publishing = Task.CompletedTask;

    /// <param name="scenario">A built-in scenario's name, or the steps of one as a YAML list.</param>
    /// <param name="folder">Where to record; null for nowhere.</param>
    public Live(Station station, string scenario = "steady", string? folder = null)
    {
        Station = station;
        Scenario played = scenario.Contains('{')
            ? Scenario.Parse("scenario.yaml", $"version: 1\nsteps:\n{scenario}", station)
            : Scenario.Load(scenario, station);
        Service = new LiveStation(
            station, Run.New(isSimulated: true), Time, Log)
        { WallClock = () => new WallTime(Time.GetUtcNow() + ClockError, ClockError == TimeSpan.Zero) };
        Service.Recorder = folder is null ? null : new Recorder(station, new DataFolder(folder), isSimulated: true, Service.Faults, Time, Log);
        Service.Outputs.AddRange(new IStationOutput?[] { Service.Recorder, this }.OfType<IStationOutput>());
        Plant = new SimulatedStation(station, played, Time, Log);
        worker = new StationWorker(Service, Plant, station.Sampling.Period, Time);
    }

    public Station Station { get; }

    public FakeTimeProvider Time { get; } = new(DateTimeOffset.UnixEpoch.AddYears(56));

    /// <summary>How far the wall clock is off. It is then not synchronised.</summary>
    public TimeSpan ClockError { get; set; }

    public KeptLog Log { get; } = new();

    public LiveStation Service { get; }

    public SimulatedStation Plant { get; }

    public List<Frame> Frames { get; } = [];

    public List<AlarmEvent> AlarmEvents { get; } = [];

    /// <summary>A broker's deadlines run on real time, unless the test gives another.</summary>
    public Live PublishTo(MqttSettings settings, TimeProvider? time = null)
    {
        StationPublisher publisher = new(Service, settings, Service.Recorder!, time ?? TimeProvider.System, Log);
        Service.Outputs.Add(publisher);
        publishing = publisher.RunAsync(finish.Token);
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
            Service.Recorder?.Work();
        }

        return Frames.LastOrDefault()!;
    }

    /// <summary>Waits with the clock standing still, and the recorder feeding the publisher.</summary>
    public Task UntilAsync(Func<bool> condition, string what) => Wait.Until(condition, what, Service.Recorder!.Work);

    public async Task StopAsync()
    {
        await finish.CancelAsync();
        await publishing;
        await (Service.Recorder?.RunAsync(finish.Token) ?? Task.CompletedTask);
    }

    public void Take(Frame frame) => Frames.Add(frame);

    public void Take(AlarmEvent alarmEvent) => AlarmEvents.Add(alarmEvent);

    public void Dispose()
    {
        finish.Cancel();
        publishing.GetAwaiter().GetResult();
        Service.Recorder?.Dispose();
        Plant.Dispose();
        worker.Dispose();
    }
}
