using PumpMonitor.Engine.Frames;
using PumpMonitor.Engine.Values;
using PumpMonitor.Monitoring.Cavitation;
using PumpMonitor.Monitoring.Duty;
using PumpMonitor.Simulation.Plant;
using PumpMonitor.Stations.Meters;

namespace PumpMonitor.Tests.Hardware;

/// <summary>Each build, through its drivers and emulated chips, finds the plant's truth within the error bars that it publishes.</summary>
public class RecoveryTests
{
    private const int TrialsAtEachPoint = 100;

    // The slowest sensor is read every 2 s and takes 0.9 s, so the last frame of a trial holds nothing of the trial before.
    private const int TrialSeconds = 4;

    private static readonly Dictionary<string, string[]> OperatingPoints = new()
    {
        ["field-station"] = ["valve: 100 %", "valve: 25 %", "speed: 88 %, temperature: 45 degC", "level: -4.5 m, strainer_blocked: 30 %"],
        ["water-bench"] = ["valve: 100 %", "valve: 40 %", "valve: 12 %, temperature: 35 degC", "level: 0.2 m, strainer_blocked: 50 %"],
        ["air-bench"] = ["speed: 100 %", "speed: 130 %", "speed: 50 %, temperature: 35 degC", "speed: 20 %, temperature: 5 degC"],
    };

    [Theory]
    [MemberData(nameof(BuildTests.DrawnBuilds), MemberType = typeof(BuildTests))]
    public async Task With_noise_alone_every_frame_holds_the_truth(string build)
    {
        List<double> flows = [];
        foreach (string point in OperatingPoints[build])
        {
            using Live live = new(Yaml.BuiltIn(build), Step(0, point));
            await live.RunAsync(TrialSeconds - 1);
            live.Frames.Clear();
            await live.RunAsync(10);
            Miss[] misses = [.. live.Frames.SelectMany(frame => Misses(live, frame))];

            Assert.Equal(10, live.Frames.Count);
            Assert.All(misses, miss => Assert.InRange(miss.InHalfWidths, 0, 1));
            flows.Add(live.Plant.Truth.Flow);
            Report($"{build}, {point}: {flows[^1] * 3600:G3} m3/h, worst error {misses.Max(miss => miss.InHalfWidths):F3} half-widths");
        }

        Assert.True(flows.Max() > 1.5 * flows.Min(), "The operating points are too alike.");
    }

    [Theory]
    [MemberData(nameof(BuildTests.DrawnBuilds), MemberType = typeof(BuildTests))]
    public async Task With_instruments_as_wrong_as_stated_95_percent_of_error_bars_hold_the_truth(string build)
    {
        Station station = Yaml.BuiltIn(build);
        Random random = new(1);
        List<Miss> misses = [];
        foreach (string point in OperatingPoints[build])
        {
            IReadOnlyList<double> perfect = await PerfectReadingsAsync(station, point);
            IEnumerable<string> offsets =
                from trial in Enumerable.Range(0, TrialsAtEachPoint)
                from sensor in station.Sensors
                let offset = DrawOffset(station, sensor, perfect[sensor.Index], random) / sensor.Unit.DifferenceToSi(1)
                select Step(trial * TrialSeconds, FormattableString.Invariant($"sensor: {sensor.Name}, offset: {offset:F9} {sensor.Unit}"));
            using Live live = new(station, Step(0, point) + string.Concat(offsets));
            for (int trial = 0; trial < TrialsAtEachPoint; trial++)
            {
                misses.AddRange(Misses(live, await live.RunAsync(TrialSeconds)));
            }
        }

        Assert.All(misses.GroupBy(miss => miss.Value), value =>
        {
            // The count is binomial, and lies within 3.29 standard deviations 999 times in 1000. Bars that are too wide fail too.
            int trials = value.Count(), held = value.Count(miss => miss.InHalfWidths <= 1);
            double chance = 3.29 * Math.Sqrt(trials * 0.95 * 0.05);
            Report($"{build}, {value.Key}: {held} of {trials}");
            Assert.InRange(held, (0.95 * trials) - chance, (0.95 * trials) + chance);
        });
    }

    private static string Step(int second, string settings) => $"  - {{ at: {second} s, {settings} }}\n";

    private static void Report(string line) => TestContext.Current.TestOutputHelper!.WriteLine(line);

    private static async Task<IReadOnlyList<double>> PerfectReadingsAsync(Station station, string point)
    {
        using Live live = new(station, Step(0, point));
        await live.RunAsync(1);
        return live.Plant.Truth.Sensors;
    }

    // The plant's meters are exact, so a meter's own error is added to its differential, which goes with the square of the flow.
    private static double DrawOffset(Station station, Sensor sensor, double perfect, Random random)
    {
        double Error(double halfWidth) => halfWidth / 1.96 * random.NextNormal();
        StationMeter? meter = station.Meters.SingleOrDefault(each => each.Differential.Name == sensor.Name);
        double ofMeter = meter is null ? 0 : perfect * (Math.Pow(1 + Error(meter.Accuracy!.Value), 2) - 1);
        return ofMeter + Error(sensor.Accuracy!.Value.At(perfect));
    }

    private static Miss[] Misses(Live live, Frame frame)
    {
        PlantState truth = live.Plant.Truth;
        Miss Of(string part, ValueDefinition key, double si) =>
            new($"{part} {key.Key}", Math.Abs(frame.Number(part, key) - (si * key.PerSi)) / frame.HalfWidth(part, key) ?? double.NaN);
        Miss[] misses =
        [
            .. live.Station.Meters.Select(meter => Of(meter.Name, MeasuredValues.Flow, truth.Flow)),
            .. live.Station.Pumps.Zip(truth.Pumps).SelectMany(each => (Miss[])
                [Of(each.First.Name, DutyValues.Head, each.Second.Head), Of(each.First.Name, NpshValues.Available, each.Second.NpshAvailable)]),
        ];
        Assert.NotEmpty(misses);
        Assert.All(misses, miss => Assert.True(double.IsFinite(miss.InHalfWidths), $"{miss.Value} has no value or no error bar."));
        return misses;
    }

    private sealed record Miss(string Value, double InHalfWidths);
}
