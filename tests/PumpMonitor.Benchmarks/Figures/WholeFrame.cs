using System.Text.Json.Nodes;
using PumpMonitor.Engine.Frames;

namespace PumpMonitor.Benchmarks.Figures;

/// <summary>One sample of the field station into a frame with its error bars, beside the same in Python. The two must agree.</summary>
internal static class WholeFrame
{
    private const int Rounds = 7;

    // In the sensors' own units and order.
    private static readonly double[] Duty = [-0.299, 2.347, 26.1, 20, -2, 2900, 5.73, 1013.2];

    public static async Task<Row[]> MeasureAsync(Bench bench)
    {
        Station station = StationFiles.Format.Load(Bench.FieldStation);
        FedEngine engine = new(station, Duty);
        int frames = bench.Size(3000, 300), samples = 100 * frames;
        Frame? last = null;
        double ours = Timing.BestSeconds(Rounds, () =>
        {
            for (int i = 0; i < frames; i++)
            {
                last = engine.FrameAfter(samples: 1);
            }
        }) / frames;

        JsonNode python = await Bench.RunPythonAsync("frame.py", new JsonObject
        {
            ["readings"] = new JsonObject(station.Sensors.Select(sensor =>
                KeyValuePair.Create(sensor.Name, (JsonNode?)engine.LastReadings[sensor.Index].Value))),
            ["pipes"] = new JsonObject(station.Pipes.Select(each => KeyValuePair.Create(
                each.Name, (JsonNode?)new JsonArray(each.Pipe.Length, each.Pipe.Diameter, each.Pipe.Roughness, each.Pipe.LossCoefficient)))),
            ["rounds"] = Rounds,
            ["repeats"] = frames / 30,
        });
        int compared = RefuseDisagreement(last!, python["values"]!.AsObject());
        double peer = (double)python["seconds"]!;

        // By now every alarm has settled. A frame is a new object, so taking one is not counted.
        long allocated = 0;
        for (int done = 0; done < samples; done += engine.SamplesPerFrame)
        {
            long before = GC.GetAllocatedBytesForCurrentThread();
            engine.Sample(engine.SamplesPerFrame);
            allocated += GC.GetAllocatedBytesForCurrentThread() - before;
            engine.FrameAfter(samples: 0);
        }

        return
        [
            new("A whole frame with uncertainties", $"{1e6 * ours:F1} µs for {last!.Values.Count} values, {peer / ours:F0} × as fast",
                $"Python {1e6 * peer:F0} µs for {compared} of them", "≥ 50 ×", peer >= 50 * ours),
            new("Allocated by the engine", $"{allocated} bytes in {samples} samples", "", "0", allocated == 0),
        ];
    }

    /// <returns>How many values were compared.</returns>
    private static int RefuseDisagreement(Frame frame, JsonObject python)
    {
        foreach (var (name, pair) in python)
        {
            Field field = frame.Layout.Fields.Single(field => $"{field.Part}.{field.Definition.Key}" == name);
            if (!(Math.Abs((frame[field].Value / (double)pair![0]!) - 1) < 1e-6 && Math.Abs((frame.Uncertainties[field.Index] / (double)pair[1]!) - 1) < 1e-3))
            {
                throw new InvalidOperationException($"The two sides disagree on {name}: {frame[field].Value} ± {frame.Uncertainties[field.Index]}, {pair}.");
            }
        }

        return python.Count;
    }
}
