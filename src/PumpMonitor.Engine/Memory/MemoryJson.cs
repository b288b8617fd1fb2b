using System.Text.Json;
using System.Text.Json.Nodes;
using PumpMonitor.Engine.Frames;

namespace PumpMonitor.Engine.Memory;

/// <summary>The memories of all of a station's alarms and trackers as one JSON document, each under its id.</summary>
internal static class MemoryJson
{
    private const int Version = 1;

    public static byte[] Save(IReadOnlyDictionary<string, IRemembers> owners, TimeSpan elapsed, WallTime now)
    {
        JsonObject memories = [];
        foreach (var (id, owner) in owners)
        {
            JsonObject memory = [];
            owner.Save(new SavedMemory(memory, elapsed, downtime: TimeSpan.Zero));
            if (memory.Count > 0)
            {
                memories[id] = memory;
            }
        }

        JsonObject document = new() { ["version"] = Version, ["time"] = FrameJson.Timestamp(now.Utc), ["memories"] = memories };
        return FrameJson.Bytes(json => document.WriteTo(json));
    }

    /// <summary>A document that is damaged, or from a later release, restores nothing.</summary>
    public static void Restore(IReadOnlyDictionary<string, IRemembers> owners, byte[] saved, TimeSpan elapsed, WallTime now)
    {
        if (Parse(saved) is not var (savedAt, memories))
        {
            return;
        }

        // A Pi's clock can be behind after a reboot. The stop then counts as no time at all.
        TimeSpan downtime = now.Utc > savedAt ? now.Utc - savedAt : TimeSpan.Zero;
        foreach (var (id, owner) in owners)
        {
            if (memories[id] is JsonObject memory)
            {
                owner.Restore(new SavedMemory(memory, elapsed, downtime));
            }
        }
    }

    private static (DateTimeOffset SavedAt, JsonObject Memories)? Parse(byte[] saved)
    {
        try
        {
            JsonNode? document = JsonNode.Parse(saved, documentOptions: new JsonDocumentOptions { AllowDuplicateProperties = false });
            if (document?["version"]?.GetValue<int>() == Version && document["time"] is { } time && document["memories"] is JsonObject memories)
            {
                return (time.GetValue<DateTimeOffset>(), memories);
            }
        }
        catch (Exception damaged) when (damaged is JsonException or InvalidOperationException or FormatException)
        {
            // The alarms' states are stored elsewhere, so the station can start without this.
        }

        return null;
    }
}
