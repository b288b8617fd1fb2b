using PumpMonitor.Engine.Alarms;
using PumpMonitor.Monitoring.Baselines;
using PumpMonitor.Stations.Baselines;
using PumpMonitor.Tests.Engine;

namespace PumpMonitor.Tests.Diagnosis;

/// <summary>
/// A pump with every instrument, on <see cref="Booster.Curve"/>: its head is 40 m − 1 m for each l/s, and 1 m is 10 kPa. Its bores are so wide
/// that velocity heads do not count. Sensors: level, q, drive, inlet, outlet, shaft.
/// </summary>
internal static class Gauged
{
    public const string Sections = $$"""
        {{Booster.Round}}
        sensors:
          level: { unit: m, accuracy: 1 cm }
          q: { unit: l/s, accuracy: 0.1 l/s }
          drive: { unit: Hz, accuracy: 0.05 Hz }
          inlet: { unit: kPag, accuracy: 1 kPa }
          outlet: { unit: kPag, accuracy: 2 kPa }
          shaft: { unit: kW, accuracy: 0.05 kW }
        pumps:
          p:
            flow: q
            speed: drive
            shaft_power: shaft
            minimum_flow: 4 l/s
            suction: { pressure: inlet, diameter: 10 m }
            discharge: { pressure: outlet, diameter: 10 m }
            source: { level: level }
            destination: { level: 20 m, swing: 0 m }
            {{Booster.Curve}}

        """;

    /// <summary>At 10 l/s it makes 29 m, a metre under its curve. It loses 1 m on the suction side and 8 m on the discharge side.</summary>
    public static double[] Sound => [0, 10, 50, -10, 280, 4.3];

    public static double[] Stopped => [0, 0, 0, 0, 0, 0];

    public static Baseline Learn(Station station, params (double Seconds, double[] Values)[] stretches)
    {
        BaselineLearner learner = new(station, TimeSpan.FromSeconds(1));
        foreach (var (second, values) in stretches.SelectMany(stretch => Enumerable.Repeat(stretch.Values, (int)stretch.Seconds)).Index())
        {
            learner.Sample(
                TimeSpan.FromSeconds(second), DateTimeOffset.UnixEpoch.AddSeconds(second),
                [.. station.Sensors.Zip(values, (sensor, value) => (Reading)sensor.Unit.ToSi(value))]);
        }

        return learner.Results.Aggregate(Baseline.None, (baseline, lesson) => baseline.With(lesson.Part, lesson.Points));
    }

    public static Rig WithBaseline(string sections = Sections, double[]? sound = null)
    {
        Rig rig = new(sections);
        rig.Engine.Use(Learn(rig.Station, (120, sound ?? Sound)));
        return rig;
    }

    /// <summary>The active alarms, as in "p/low_flow &lt; p/dead_head" for one that follows another.</summary>
    public static string[] Active(this Rig rig) =>
        [.. rig.Engine.Alarms.States.Where(alarm => alarm.IsActive)
            .Select(alarm => alarm.Cause is null ? alarm.Id : $"{alarm.Id} < {alarm.Cause}").Order(StringComparer.Ordinal)];

    public static AlarmState Alarm(this Rig rig, string id) => rig.Engine.Alarms.States.Single(alarm => alarm.Id == id);
}
