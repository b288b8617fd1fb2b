using System.Collections.Concurrent;
using Microsoft.Extensions.Logging;
using PumpMonitor.Engine;
using PumpMonitor.Engine.Alarms;
using PumpMonitor.Engine.Frames;

namespace PumpMonitor.Outputs.Running;

/// <summary>Hands a live station's results to all of its outputs and listeners. Add them before the first sample.</summary>
public sealed class StationOutputs(MonitorFaults faults, TimeProvider time, ILogger<StationOutputs> logger) : IStationListener, IDisposable
{
    private readonly CancellationTokenSource stop = new();
    private readonly List<IStationListener> listeners = [];
    private readonly ConcurrentDictionary<string, OutputRunner> runners = [];
    private readonly List<Task> running = [];

    /// <summary>Whether every output has been made and has taken all that it was given.</summary>
    internal bool IsIdle => runners.Values.All(runner => runner.IsIdle);

    /// <summary>Adds a listener that is called on the sampling thread. An exception from it is a fault, and goes no further.</summary>
    public void Add(string name, IStationListener listener) => listeners.Add(new GuardedListener(name, listener, faults.Outputs, logger));

    /// <summary>Starts an output on its own thread, and returns at once.</summary>
    /// <param name="services">The running station's services, for the output's constructor.</param>
    public void Start(OutputKind kind, IServiceProvider services)
    {
        OutputRunner runner = new(kind, services, faults.Outputs, time, logger);
        runners[kind.Name] = runner;
        listeners.Add(runner);
        running.Add(runner.RunAsync(stop.Token));
    }

    /// <summary>Null for an output that has not been started.</summary>
    public OutputHealth? HealthOf(OutputKind kind) => runners.GetValueOrDefault(kind.Name)?.Health;

    public void Take(Frame frame)
    {
        foreach (IStationListener listener in listeners)
        {
            listener.Take(frame);
        }
    }

    public void Take(AlarmEvent alarmEvent)
    {
        foreach (IStationListener listener in listeners)
        {
            listener.Take(alarmEvent);
        }
    }

    /// <summary>Lets every output finish, side by side. One that does not end within a few seconds is left behind.</summary>
    public async Task StopAsync()
    {
        await stop.CancelAsync();
        await Task.WhenAll(running);
    }

    public void Dispose() => stop.Dispose();
}
