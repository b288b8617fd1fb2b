using Microsoft.Extensions.Logging.Abstractions;
using PumpMonitor.Engine.Alarms;
using PumpMonitor.Engine.Frames;
using PumpMonitor.Monitoring;
using PumpMonitor.Simulation.Installations;
using PumpMonitor.Simulation.Plant;
using PumpMonitor.Storage;

namespace PumpMonitor.Demo;

/// <summary>Runs the demo's station on simulated time first, so that the monitor starts with what is usual already learned.</summary>
internal static class DemoWarmUp
{
    // Every built-in station runs each of its pumps well over ten times in this time.
    private static readonly TimeSpan Length = TimeSpan.FromHours(3);
    private static readonly TimeSpan Step = TimeSpan.FromSeconds(1);

    // It ends so long before the demo begins that its starts do not count towards the last hour's.
    private static readonly TimeSpan Pause = TimeSpan.FromHours(1);

    /// <summary>Leaves the monitor's memory in the data folder, as an earlier run would have.</summary>
    public static void Store(Target target, TimeProvider time)
    {
        byte[] memory = Learn(target.Station, time.GetUtcNow());
        using Recorder recorder = new(target.Station, target.Folder, Run.New(isSimulated: true), [], new MonitorFaults(), time, NullLogger<Recorder>.Instance);
        recorder.Take([], memory);

        // A recorder that is told to stop commits what it has.
        recorder.RunAsync(new CancellationToken(canceled: true)).GetAwaiter().GetResult();
    }

    /// <param name="now">When the demo begins.</param>
    public static byte[] Learn(Station station, DateTimeOffset now)
    {
        Installation installation = new(station, seed: 0);
        Controls normal = installation.Normal();
        Instrument[] instruments = [.. station.Sensors.Select(sensor => new Instrument(sensor, sensor.Index))];
        Reading[] readings = new Reading[instruments.Length];
        StationMonitor monitor = new(station, Step);
        for (TimeSpan elapsed = TimeSpan.Zero; elapsed <= Length; elapsed += Step)
        {
            IReadOnlyList<double> truth = installation.Advance(normal, Step).Sensors;
            for (int i = 0; i < instruments.Length; i++)
            {
                instruments[i].Sense(truth[i], noise: 1);
                readings[i] = instruments[i].Value;
            }

            monitor.Sample(elapsed, now - Pause - Length + elapsed, readings);
        }

        return monitor.SaveMemory();
    }
}
