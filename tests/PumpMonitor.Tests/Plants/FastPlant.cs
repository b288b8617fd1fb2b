using Microsoft.Extensions.Logging.Abstractions;
using Microsoft.Extensions.Time.Testing;
using PumpMonitor.Demo;
using PumpMonitor.Engine.Alarms;
using PumpMonitor.Monitoring;
using PumpMonitor.Simulation;
using PumpMonitor.Simulation.Plant;
using PumpMonitor.Simulation.Scenarios;

namespace PumpMonitor.Tests.Plants;

/// <summary>A simulated station and its monitor with no chips between, so that hours pass quickly.</summary>
internal sealed class FastPlant : IDisposable
{
    private static readonly DateTimeOffset Start = DateTimeOffset.UnixEpoch.AddYears(56);

    private readonly FakeTimeProvider time = new(Start);
    private readonly List<AlarmEvent> events = [];
    private readonly StationMonitor monitor;
    private readonly Station station;

    /// <param name="scenario">A built-in scenario's name, or the steps of one as a YAML list.</param>
    public FastPlant(Station station, string scenario = "steady", int seed = 1)
    {
        this.station = station;
        Scenario played = scenario.Contains('{') ? Scenario.Parse("s.yaml", $"version: 1\nsteps:\n{scenario}", station) : Scenario.Load(scenario, station);
        Plant = new SimulatedStation(station, played with { Seed = seed }, time, NullLogger.Instance);
        monitor = new StationMonitor(station, station.Sampling.Period, events.Add);
    }

    public SimulatedStation Plant { get; }

    /// <summary>The truth at every sample so far.</summary>
    public List<(double Second, PlantState State)> History { get; } = [];

    /// <summary>Each alarm that has been raised, in order.</summary>
    public (string Id, double Second, string Message)[] Raised =>
    [
        .. events.Where(each => each.Change == AlarmChange.Raised).Select(each => (each.State.Id, (each.Time.Utc - Start).TotalSeconds, each.State.Message)),
    ];

    /// <summary>Starts with what is usual learned, as the demo does.</summary>
    public FastPlant WarmedUp()
    {
        monitor.RestoreMemory(DemoWarmUp.Learn(station, Start), TimeSpan.Zero, Start);
        return this;
    }

    public FastPlant Run(double seconds)
    {
        for (DateTimeOffset end = time.GetUtcNow().AddSeconds(seconds); time.GetUtcNow() < end; time.Advance(station.Sampling.Period))
        {
            TimeSpan elapsed = time.GetUtcNow() - Start;
            Plant.Advance();
            monitor.Sample(elapsed, time.GetUtcNow(), Plant.ReadWithoutChips());
            History.Add((elapsed.TotalSeconds, Plant.Truth));
        }

        return this;
    }

    /// <summary>What a perfect sensor read from that second on, in its own unit.</summary>
    public double[] Trace(string name, double from = 0)
    {
        Sensor sensor = station.Sensors.Single(each => each.Name == name);
        return [.. History.Where(each => each.Second >= from).Select(each => sensor.Unit.FromSi(each.State.Sensors[sensor.Index]))];
    }

    /// <summary>The runs of all pumps, by their start. One that has not ended has NaN for its stop.</summary>
    public (int Pump, double Start, double Stop)[] Runs()
    {
        List<(int Pump, double Start, double Stop)> runs = [];
        foreach (var (second, state) in History)
        {
            foreach (var (pump, now) in state.Pumps.Index())
            {
                int open = runs.FindLastIndex(run => run.Pump == pump && double.IsNaN(run.Stop));
                if (now.Speed > 0 && open < 0)
                {
                    runs.Add((pump, second, double.NaN));
                }
                else if (now.Speed == 0 && open >= 0)
                {
                    runs[open] = runs[open] with { Stop = second };
                }
            }
        }

        return [.. runs];
    }

    public void Dispose() => Plant.Dispose();
}
