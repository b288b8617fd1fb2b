using PumpMonitor.Monitoring.Baselines;
using PumpMonitor.Simulation.Plant;
using PumpMonitor.Stations.Baselines;

namespace PumpMonitor.Demo;

/// <summary>Commissions the demo's station in an instant, so that it can tell wear, blockages and bursts from its first minute.</summary>
internal static class DemoBaseline
{
    private const int SecondsAtEachSpeed = 75;

    public static void LearnIfMissing(Target target, DateTimeOffset now)
    {
        string path = Path.Combine(target.Folder.Path, BaselineFile.Name);
        if (File.Exists(path))
        {
            return;
        }

        HydraulicPlant plant = new(target.Station);
        Controls controls = plant.Normal();
        Instrument[] instruments = [.. target.Station.Sensors.Select(sensor => new Instrument(sensor, sensor.Index))];
        BaselineLearner learner = new(target.Station, TimeSpan.FromSeconds(1));
        TimeSpan elapsed = TimeSpan.Zero;
        double slowest = target.Station.Pumps is [{ Speed.Name: not null }, ..] ? 0.85 : 1;
        foreach (double speed in (double[])[slowest, 1, 1])
        {
            controls[Control.Speed] = speed;
            IReadOnlyList<double> sensed = plant.Settle(controls).Sensors;
            for (int second = 0; second < SecondsAtEachSpeed; second++, elapsed += TimeSpan.FromSeconds(1))
            {
                Array.ForEach(instruments, instrument => instrument.Sense(sensed[instrument.Sensor.Index], noise: 1));
                learner.Sample(elapsed, now, [.. instruments.Select(instrument => (Reading)instrument.Value)]);
            }
        }

        try
        {
            BaselineFile.Save(learner.Results.Aggregate(Baseline.None, (baseline, learned) => baseline.With(learned.Part, learned.Points)), path);
        }
        catch (Exception failure) when (failure is IOException or UnauthorizedAccessException)
        {
            // The service reports a folder that it cannot write to, and runs on.
        }
    }
}
