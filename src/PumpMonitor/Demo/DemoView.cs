using System.Collections.Concurrent;
using System.Threading.Channels;
using Microsoft.Extensions.Hosting;
using PumpMonitor.Engine;
using PumpMonitor.Engine.Alarms;
using PumpMonitor.Engine.Frames;
using PumpMonitor.Outputs;
using PumpMonitor.Terminal;
using Spectre.Console;
using Spectre.Console.Rendering;

namespace PumpMonitor.Demo;

/// <summary>The demo's station on an 80 × 24 terminal, or as a line for each frame when piped. It shows the latest frame and skips what it missed.</summary>
internal sealed class DemoView(Station station, DemoStatus status, Streams streams, IHostApplicationLifetime lifetime) : IStationOutput
{
    private readonly Channel<Frame> frames = Channel.CreateBounded<Frame>(new BoundedChannelOptions(1) { FullMode = BoundedChannelFullMode.DropOldest });
    private readonly ConcurrentDictionary<string, AlarmState> alarms = [];

    public static OutputKind Kind { get; } = new("terminal", services => services.Create<DemoView>());

    public void Take(Frame frame) => frames.Writer.TryWrite(frame);

    public void Take(AlarmEvent alarmEvent) => alarms[alarmEvent.State.Id] = alarmEvent.State;

    public async Task RunAsync(CancellationToken stopping)
    {
        // The frames end without an exception, so that the live view leaves the terminal in order.
        using CancellationTokenRegistration registration = stopping.Register(() => frames.Writer.TryComplete());
        try
        {
            await (streams.OutputIsTerminal ? ShowLiveAsync() : WriteLinesAsync());
        }
        catch (IOException closed) when (Streams.IsClosedPipe(closed))
        {
            lifetime.StopApplication();
        }
    }

    private static string Line(Frame frame)
    {
        string alarms = frame.Alarms.Count > 0 ? $"  ALARM {string.Join(' ', frame.Alarms)}" : "";
        return $"{frame.Time.Utc:HH:mm:ss} {DemoValues.Line(frame)}{alarms}";
    }

    // There is room for the message of the first alarm only. One that follows from another is indented.
    private static Text AlarmText(AlarmState alarm, int rank)
    {
        string indent = alarm.Cause is null ? "" : "  ";
        string message = rank == 0 ? $"\n{alarm.Message}" : "";
        Style style = alarm.Severity == Severity.Critical ? Page.Critical : Page.Warning;
        return new Text($"{indent}{alarm.SeverityWord.ToUpperInvariant()} {alarm.Id}{message}", style);
    }

    private Task ShowLiveAsync() => streams.NewConsole()
        .Live(new Text("Starting..."))
        .Overflow(VerticalOverflow.Crop)
        .Cropping(VerticalOverflowCropping.Bottom)
        .StartAsync(async live =>
        {
            await foreach (Frame frame in frames.Reader.ReadAllAsync())
            {
                live.UpdateTarget(Render(frame));
            }
        });

    private async Task WriteLinesAsync()
    {
        streams.Text.Write($"{station.Name}, simulated. Ctrl+C stops it.\n{string.Join('\n', status.Hints())}\n");
        await foreach (Frame frame in frames.Reader.ReadAllAsync())
        {
            streams.Text.WriteLine(Line(frame));
        }
    }

    private Rows Render(Frame frame)
    {
        List<IRenderable> rows = [new Text($"{station.Name} (simulated)   {frame.Time.Utc:HH:mm:ss} UTC   Ctrl+C stops", Page.Bold)];
        rows.AddRange(status.Hints().Select(hint => new Text(hint)));
        if (status.BrokerTrouble is { } trouble)
        {
            rows.Add(new Text($"No connection to the broker: {trouble}.", Page.Warning));
        }

        rows.AddRange([new Text($"\n> {status.Caption}\n"), DemoValues.Table(frame), new Text(" ")]);
        IEnumerable<AlarmState> active = frame.Alarms.Select(id => alarms[id]).Where(alarm => alarm.IsActive);
        rows.AddRange(active.LeadersFirst().Select(AlarmText).DefaultIfEmpty(new Text("No alarms.")));
        return new Rows(rows);
    }
}
