using System.Collections.Concurrent;
using System.Threading.Channels;
using PumpMonitor.Engine;
using PumpMonitor.Engine.Alarms;
using PumpMonitor.Engine.Frames;
using PumpMonitor.Terminal;
using Spectre.Console;
using Spectre.Console.Rendering;
using Status = PumpMonitor.Stations.Sensors.Status;

namespace PumpMonitor.Demo;

/// <summary>The demo's pump on an 80 × 24 terminal, or as a line for each frame when piped. It shows the latest frame and skips what it missed.</summary>
internal sealed class DemoView(Station station, Func<IEnumerable<string>> hints, Func<string> caption, Func<string?> brokerTrouble) : IStationOutput
{
    private static readonly (string Label, ValueDefinition Key)[] PumpRows =
    [
        ("Flow", Keys.Flow), ("  predicted", Keys.PredictedFlow), ("Head", Keys.Head), ("  on its curve", Keys.CurveHead),
        ("NPSH available", Keys.NpshAvailable), ("NPSH required", Keys.NpshRequired), ("NPSH margin", Keys.NpshMargin), ("Wire to water", Keys.WireToWater),
    ];

    private readonly Channel<Frame> frames = Channel.CreateBounded<Frame>(new BoundedChannelOptions(1) { FullMode = BoundedChannelFullMode.DropOldest });
    private readonly ConcurrentDictionary<string, AlarmState> alarms = [];

    public void Take(Frame frame) => frames.Writer.TryWrite(frame);

    public void Take(AlarmEvent alarmEvent) => alarms[alarmEvent.State.Id] = alarmEvent.State;

    public Task ShowLiveAsync(IAnsiConsole console, Task service) =>
        console.Live(new Text("Starting...")).Overflow(VerticalOverflow.Crop).Cropping(VerticalOverflowCropping.Bottom)
        .StartAsync(live => ForEachFrameAsync(service, frame => live.UpdateTarget(Render(frame))));

    public Task WriteLinesAsync(TextWriter text, Task service)
    {
        // The page has its address by the first frame.
        bool isFirst = true;
        return ForEachFrameAsync(service, frame =>
        {
            text.Write(isFirst ? $"{station.Name}, simulated. Ctrl+C stops it.\n{string.Join('\n', hints())}\n" : "");
            isFirst = false;
            Part pump = frame.Layout.Parts[^1];
            string values =
                $"flow {Figures.Of(frame, pump[Keys.Flow]!)}, head {Figures.Of(frame, pump[Keys.Head]!)}, "
                + $"NPSH margin {Figures.Of(frame, pump[Keys.NpshMargin]!)}";
            text.WriteLine($"{frame.Time.Utc:HH:mm:ss} {pump.Name}: {values}{(frame.Alarms.Count > 0 ? $"  ALARM {string.Join(' ', frame.Alarms)}" : "")}");
        });
    }

    private static Text Value(Frame frame, Field? field) =>
        field is null ? new Text("") : new Text(Figures.Of(frame, field), frame[field].Status is Status.Bad or Status.Uncertain ? Page.Warning : Style.Plain);

    private async Task ForEachFrameAsync(Task service, Action<Frame> show)
    {
        _ = service.ContinueWith(_ => frames.Writer.TryComplete(), TaskScheduler.Default);
        await foreach (Frame frame in frames.Reader.ReadAllAsync())
        {
            show(frame);
        }
    }

    private Rows Render(Frame frame)
    {
        Part pump = frame.Layout.Parts[^1];
        Part[] sensors = [.. frame.Layout.Parts.Where(part => part.Kind == PartKind.Sensor)];
        Reading running = frame[pump[Keys.Running]!];
        Grid grid = new Grid().AddColumn(new GridColumn().Width(15)).AddColumn(new GridColumn().Width(22)).AddColumn(new GridColumn().Width(11)).AddColumn();
        grid.AddRow(new Text($"Pump {pump.Name}", Page.Bold), new Text(!running.IsUsable ? "state not known" : running.Value != 0 ? "running" : "stopped"),
            new Text("Sensors", Page.Bold));
        foreach (var ((label, key), sensor) in PumpRows.Zip(sensors))
        {
            grid.AddRow(new Text(label), Value(frame, pump[key]), new Text(sensor.Name), Value(frame, sensor.Fields[0]));
        }

        IRenderable[] active =
        [
            .. frame.Alarms.Select(id => alarms[id]).Where(alarm => alarm.IsActive).LeadersFirst().Select((alarm, rank) =>
                new Text($"{(alarm.Cause is null ? "" : "  ")}{alarm.SeverityWord.ToUpperInvariant()} {alarm.Id}{(rank == 0 ? $"\n{alarm.Message}" : "")}",
                    alarm.Severity == Severity.Critical ? Page.Critical : Page.Warning)),
        ];
        return new Rows(
        [
            new Text($"{station.Name} (simulated)   {frame.Time.Utc:HH:mm:ss} UTC   Ctrl+C stops", Page.Bold),
            .. hints().Select(hint => new Text(hint)),
            .. brokerTrouble() is { } trouble ? [new Text($"No connection to the broker: {trouble}.", Page.Warning)] : Array.Empty<Text>(),
            new Text($"\n> {caption()}\n"),
            grid,
            new Text(" "),
            .. active.Length > 0 ? active : [new Text("No alarms.")],
        ]);
    }
}
