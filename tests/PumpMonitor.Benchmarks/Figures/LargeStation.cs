using PumpMonitor.Engine;
using PumpMonitor.Engine.Alarms;
using PumpMonitor.Engine.Frames;
using PumpMonitor.Service;

namespace PumpMonitor.Benchmarks.Figures;

/// <summary>Eight pumps with five sensors each, at 100 Hz.</summary>
internal sealed class LargeStation(LiveStation live, List<(TimeSpan At, long Samples)> marks) : IStationListener
{
    private const int Pumps = 8;

    // Timing noise, and no more: eight pumps may cost a quarter more each than one does.
    private const double MaxGrowth = 1.25;

    private static readonly double[] Duty = [-0.299, 2.347, 26.1, 2900, 5.73];

    public static async Task<Row[]> MeasureAsync(Bench bench) =>
        [await MissedTicksAsync(bench), Growth(bench, "each on its own main", shareMain: false), Growth(bench, "on one common main", shareMain: true)];

    public void Take(Frame frame) => marks.Add((frame.Time.Utc - DateTimeOffset.UnixEpoch, live.Uncorrected.Count));

    public void Take(AlarmEvent alarmEvent)
    {
    }

    private static async Task<Row> MissedTicksAsync(Bench bench)
    {
        using Broker broker = new(bench);
        var frames = await broker.SubscribeAsync("pumpmonitor/+/telemetry");
        List<(TimeSpan At, long Samples)> marks = [];
        async Task ReceiveAsync()
        {
            for (int i = 0; i <= bench.Size(40, 5); i++)
            {
                await frames.NextAsync();
            }
        }

        await HostedStation.RunDuringAsync(bench, FileOf(Pumps, shareMain: true), "steady", broker, live => new LargeStation(live, marks), ReceiveAsync);

        // A missed tick is never made up, so the samples fall behind the clock for good. A late one does so only once.
        double[] behind = [.. marks.Select(mark => (100 * (mark.At - marks[0].At).TotalSeconds) - mark.Samples)];
        long missed = (long)Math.Max(0, Math.Round(behind[^2..].Min() - behind[..2].Min()));
        return new(
            $"{Pumps} pumps and {Pumps * Duty.Length} sensors at 100 Hz", $"{missed} of {marks[^1].Samples + missed} ticks missed", "", "0", missed == 0);
    }

    private static Row Growth(Bench bench, string how, bool shareMain)
    {
        Func<double> TimerFor(int pumps)
        {
            Station station = StationFiles.Format.Parse("station.yaml", FileOf(pumps, shareMain));
            FedEngine engine = new(station, [.. Enumerable.Repeat(Duty, pumps).SelectMany(duty => duty)]);
            Frame Second() => engine.FrameAfter(engine.SamplesPerFrame);
            return () => Timing.BestSeconds(bench.Size(100, 10), () => FrameJson.Bytes(json => FrameJson.WriteFrame(json, Second()))) / pumps;
        }

        // In turns, so that a slow spell of the machine meets both.
        (Func<double> ofOne, Func<double> ofAll) = (TimerFor(1), TimerFor(Pumps));
        (double One, double All)[] turns = [.. Enumerable.Range(0, 10).Select(_ => (ofOne(), ofAll()))];
        (double one, double all) = (turns.Min(turn => turn.One), turns.Min(turn => turn.All));
        return new(
            $"The engine's time for a pump's second, among {Pumps} {how}", $"{1e6 * all:F0} µs, {all / one:F2} ×", $"One pump alone {1e6 * one:F0} µs",
            $"Linear: ≤ {MaxGrowth} ×", all <= MaxGrowth * one);
    }

    // One converter for each pump, on a bus of its own: no slower one reaches 100 Hz.
    private static string FileOf(int pumps, bool shareMain)
    {
        const string Loop = "signal: [4 mA, 20 mA], shunt: 120 ohm, accuracy: 0.5 %FS";
        string Each(Func<int, string> lines) => string.Join('\n', Enumerable.Range(1, pumps).Select(lines));
        string Main(string name, double bore) => $"  {name}: {{ length: 180 m, diameter: {bore:F0} mm, roughness: 0.05 mm, fittings: [6] }}";
        return $$"""
            version: 1
            station: { id: large }
            sampling: { rate: 100 Hz, publish_every: 1 s }
            devices:
            {{Each(n => $"  adc{n}: {{ chip: mcp3208, bus: {n} }}")}}
            sensors:
            {{Each(n => $$"""
                  suction{{n}}: { device: adc{{n}}, channel: 0, range: [-1 barg, 1.5 barg], {{Loop}} }
                  discharge{{n}}: { device: adc{{n}}, channel: 1, range: [0 barg, 6 barg], {{Loop}} }
                  dp{{n}}: { device: adc{{n}}, channel: 2, range: [0 kPa, 60 kPa], {{Loop}} }
                  drive{{n}}: { device: adc{{n}}, channel: 3, range: [0 rpm, 3000 rpm], {{Loop}} }
                  motor{{n}}: { device: adc{{n}}, channel: 4, range: [0 kW, 10 kW], {{Loop}} }
                """)}}
            meters:
            {{Each(n => $"  meter{n}: {{ type: venturi, pipe_diameter: 100 mm, throat_diameter: 50 mm, finish: machined, differential: dp{n} }}")}}
            pipes:
            {{Each(n => $"  intake{n}: {{ length: 12 m, diameter: 100 mm, roughness: 0.05 mm, fittings: [2.3] }}")}}
            {{(shareMain ? Main("main", 100 * Math.Pow(pumps, 0.4)) : Each(n => Main($"main{n}", 100)))}}
            pumps:
            {{Each(n => $$"""
                  p{{n}}:
                    flow: meter{{n}}
                    speed: drive{{n}}
                    electrical_power: motor{{n}}
                    minimum_flow: 15 m3/h
                    suction: { pressure: suction{{n}}, diameter: 100 mm }
                    discharge: { pressure: discharge{{n}}, diameter: 80 mm }
                    source: { level: -2 m, pipes: [intake{{n}}] }
                    destination: { level: 18 m, pipes: [main{{(shareMain ? "" : n)}}] }
                    curve:
                      speed: 2900 rpm
                      points:
                        - { flow: 0 m3/h, head: 36.0 m, efficiency: 0 %, npsh_required: 2.6 m }
                        - { flow: 30 m3/h, head: 33.2 m, efficiency: 61 %, npsh_required: 3.1 m }
                        - { flow: 52 m3/h, head: 27.6 m, efficiency: 74 %, npsh_required: 4.1 m }
                        - { flow: 75 m3/h, head: 18.5 m, efficiency: 60 %, npsh_required: 6.2 m }
                """)}}
            """;
    }
}
