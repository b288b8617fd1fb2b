using System.Globalization;
using System.Text;
using PumpMonitor.Engine.Alarms;
using PumpMonitor.Engine.Frames;
using PumpMonitor.Web.Live;

namespace PumpMonitor.Web.Metrics;

/// <summary>The station in Prometheus's text format. What is not usable or not live is left out, so that a graph shows a gap.</summary>
internal sealed class PrometheusText(LiveBoard board)
{
    public const string ContentType = "text/plain; version=0.0.4; charset=utf-8";

    private const string Prefix = "pumpmonitor_";

    private readonly StringBuilder text = new();

    public byte[] Write()
    {
        var (moment, broker) = (board.Now, board.Served.Broker());
        Family("station_info", "The station's name.", [(Label("name", board.Station.Name), 1)]);
        Flag("simulated", "Whether the values are of a simulated plant.", board.Served.Simulation is not null);
        Flag("sampling", "Whether the sensors are being sampled.", board.IsSampling);
        Flag("mqtt_connected", "Whether there is a connection to the broker.", broker.IsConnected);
        Family("outbox_messages", "Messages that wait for the broker.",
            [(Label("queue", "frames"), broker.FramesWaiting), (Label("queue", "events"), broker.EventsWaiting)]);
        Alarms("alarm_active", "Whether the alarm is active.", moment, alarm => alarm.IsActive);
        Alarms("alarm_unacknowledged", "Whether the alarm has raised since it was last acknowledged.", moment, alarm => !alarm.IsAcknowledged);
        Alarms("alarm_shelved", "Whether the alarm is shelved.", moment, alarm => alarm.ShelvedUntil is not null);
        if (moment.Frame is { } frame && board.IsSampling)
        {
            Flag("time_synchronised", "Whether the station's clock is synchronised.", frame.Time.IsSynchronised);
            WriteValues(frame);
        }

        return Encoding.UTF8.GetBytes(text.ToString());
    }

    private static string Label(string name, string value) => $",{name}=\"{value.Replace("\\", "\\\\").Replace("\"", "\\\"").Replace("\n", "\\n")}\"";

    private void WriteValues(Frame frame)
    {
        var fields = frame.Layout.Parts
            .SelectMany(part => part.Fields, (part, field) =>
                (field.Definition, Value: frame[field], Labels: Label("part", part.Name) + Label("kind", part.Kind.ToString().ToLowerInvariant())))
            .ToArray();
        foreach (var same in fields.Where(field => field.Value.IsUsable).GroupBy(field => field.Definition))
        {
            Family(same.Key.Metric, $"The value '{same.Key.Key}', in the unit of this name.",
                [.. same.Select(field => (field.Labels, field.Value.Value / field.Definition.PerSi))]);
        }

        Family(
            "value_quality",
            "1 for each value that is uncertain, bad or idle.",
            [.. fields.Where(field => field.Value.Status != Status.Good)
                .Select(field => (field.Labels + Label("key", field.Definition.Key) + Label("status", FrameJson.Word(field.Value.Status)), 1))]);
    }

    private void Alarms(string name, string help, Moment moment, Func<AlarmState, bool> holds) =>
        Family(name, help, [.. moment.Alarms.Select(alarm => (Label("alarm", alarm.Id) + Label("severity", alarm.SeverityWord), holds(alarm) ? 1 : 0))]);

    private void Flag(string name, string help, bool holds) => Family(name, help, [("", holds ? 1 : 0)]);

    private void Family(string name, string help, (string Labels, double Value)[] samples)
    {
        (name, string type) = (Prefix + name, name.EndsWith("_total", StringComparison.Ordinal) ? "counter" : "gauge");
        text.Append(samples.Length == 0 ? "" : $"# HELP {name} {help}\n# TYPE {name} {type}\n");
        foreach (var (labels, value) in samples)
        {
            text.Append(CultureInfo.InvariantCulture, $"{name}{{station=\"{board.Station.Id}\"{labels}}} {value + 0.0:G12}\n");
        }
    }
}
