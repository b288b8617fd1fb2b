using System.Text.Json;
using PumpMonitor.Engine.Alarms;
using PumpMonitor.Engine.Frames;
using PumpMonitor.Stations.Site;

namespace PumpMonitor.Engine.Days;

/// <summary>The JSON of a day, for MQTT, the API and exports. Its values and their quality stand as in a frame.</summary>
public static class DayJson
{
    public const string NumberFormat = "G9";
    public const string HoursFormat = "0.#####";

    /// <summary>A day as a message of its own.</summary>
    public static byte[] Message(DayReport day, string station, bool isSimulated) => FrameJson.Bytes(json =>
    {
        json.WriteStartObject();
        json.WriteNumber("version", FrameJson.Version);
        json.WriteString("station", station);
        if (isSimulated)
        {
            json.WriteBoolean("simulated", true);
        }

        WriteKeys(json, day);
        json.WriteEndObject();
    });

    /// <summary>Writes into an open object.</summary>
    public static void WriteKeys(Utf8JsonWriter json, DayReport day)
    {
        json.WriteString("date", LocalDay.Format(day.Date));
        json.WriteString("from", FrameJson.Timestamp(day.Day.From));
        json.WriteString("to", FrameJson.Timestamp(day.Day.To));
        WriteHours(json, "hours", day.Day.Length);
        WriteHours(json, "elapsed_hours", day.Elapsed);
        WriteHours(json, "watched_hours", day.Watched);
        json.WriteBoolean("finished", day.IsFinished);
        json.WriteBoolean("complete", day.IsComplete);
        json.WriteString("clock", day.Clock.ToString().ToLowerInvariant());
        json.WriteString("remark", day.Remark);
        WriteValues(json, day.Figures);
        WriteByPart(json, "quality", day.Figures.Where(figure => figure.Reading.Status != Status.Good), WriteQuality);
        WriteCost(json, day);
        json.WriteStartArray("alarms");
        foreach (DayAlarm alarm in day.Alarms)
        {
            json.WriteStartObject();
            json.WriteString("alarm", alarm.Id);
            json.WriteString("severity", alarm.Severity == Severity.Critical ? "critical" : "warning");
            json.WriteNumber("raised", alarm.Raised);
            WriteHours(json, "active_hours", alarm.Active);
            json.WriteEndObject();
        }

        json.WriteEndArray();
    }

    /// <summary>Writes the key "values" into an open object.</summary>
    public static void WriteValues(Utf8JsonWriter json, IEnumerable<DayFigure> figures) => WriteByPart(json, "values", figures, WriteValue);

    private static void WriteHours(Utf8JsonWriter json, string name, TimeSpan time) => FrameJson.WriteNumber(json, name, time.TotalHours, HoursFormat);

    private static void WriteValue(Utf8JsonWriter json, DayFigure figure) =>
        FrameJson.WriteNumber(json, figure.Definition.Key, figure.Reading.Value, NumberFormat);

    private static void WriteQuality(Utf8JsonWriter json, DayFigure figure) => QualityJson.Write(json, figure.Definition.Key, figure.Reading);

    private static void WriteCost(Utf8JsonWriter json, DayReport day)
    {
        FrameJson.WriteNumber(json, DayReport.CostKey, day.Cost?.Reading.Value ?? double.NaN, NumberFormat);
        if (day.Cost is { Reading.Status: not Status.Good } doubtful)
        {
            QualityJson.Write(json, "cost_quality", doubtful.Reading);
        }

        json.WriteString("currency", day.Price?.Currency);
    }

    private static void WriteByPart(Utf8JsonWriter json, string name, IEnumerable<DayFigure> figures, Action<Utf8JsonWriter, DayFigure> write)
    {
        json.WriteStartObject(name);
        foreach (IGrouping<string, DayFigure> part in figures.GroupBy(figure => figure.Part))
        {
            json.WriteStartObject(part.Key);
            foreach (DayFigure figure in part)
            {
                write(json, figure);
            }

            json.WriteEndObject();
        }

        json.WriteEndObject();
    }
}
