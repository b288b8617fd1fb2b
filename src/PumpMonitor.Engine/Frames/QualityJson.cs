using System.Text.Json;

namespace PumpMonitor.Engine.Frames;

/// <summary>The JSON of a reading's quality: its status, its reason for people, and its typed reasons for programs.</summary>
public static class QualityJson
{
    private static readonly (QualityReasons Reason, string Name)[] Names =
    [
        .. Enum.GetValues<QualityReasons>()
            .Where(reason => reason != QualityReasons.None)
            .Select(reason => (reason, JsonNamingPolicy.SnakeCaseLower.ConvertName(reason.ToString()))),
    ];

    /// <summary>Every word that can stand in <c>reasons</c>.</summary>
    public static IEnumerable<string> ReasonNames => Names.Select(entry => entry.Name);

    internal static void Write(Utf8JsonWriter json, string name, Reading reading)
    {
        json.WriteStartObject(name);
        json.WriteString("status", FrameJson.Word(reading.Status));
        json.WriteString("reason", reading.Reason);
        WriteReasons(json, reading.Reasons);
        json.WriteEndObject();
    }

    internal static Reading Read(JsonElement quality, double value)
    {
        Status status = Enum.Parse<Status>(quality.GetProperty("status").GetString()!, ignoreCase: true);
        return new Reading(value, status, quality.GetProperty("reason").GetString(), ReadReasons(quality));
    }

    /// <summary>Writes nothing when there are none.</summary>
    internal static void WriteReasons(Utf8JsonWriter json, QualityReasons reasons)
    {
        if (reasons == QualityReasons.None)
        {
            return;
        }

        json.WriteStartArray("reasons");
        foreach (var (reason, name) in Names)
        {
            if ((reasons & reason) != 0)
            {
                json.WriteStringValue(name);
            }
        }

        json.WriteEndArray();
    }

    /// <summary>A word that this release does not know is left out.</summary>
    internal static QualityReasons ReadReasons(JsonElement holder)
    {
        QualityReasons reasons = QualityReasons.None;
        if (holder.TryGetProperty("reasons", out JsonElement words))
        {
            foreach (JsonElement word in words.EnumerateArray())
            {
                reasons |= Array.Find(Names, entry => word.ValueEquals(entry.Name)).Reason;
            }
        }

        return reasons;
    }
}
