using System.Text.Json;
using PumpMonitor.Engine.Frames;
using PumpMonitor.Storage.Database;
using PumpMonitor.Storage.Folder;

namespace PumpMonitor.Storage.Totals;

/// <summary>
/// The totals of the last commit, in a file beside the database. SQLite drops a damaged log without a word, and an emptied database looks
/// new, so only this shows that commits are missing. It is written after each commit and not flushed, so it is never ahead of a sound database.
/// </summary>
internal sealed class TotalsCopy(DataFolder folder, string station, bool isSimulated)
{
    private const int Version = 1;
    private const int MaxBytes = 1 << 20;

    private readonly string path = Path.Combine(folder.Path, "totals.json");

    /// <returns>Null unless the copy is readable, is this station's, and is from a later commit than the state.</returns>
    public SavedState? BringUpToDate(SavedState state)
    {
        try
        {
            using JsonDocument json = JsonDocument.Parse(new FileInfo(path).Length <= MaxBytes ? File.ReadAllBytes(path) : []);
            JsonElement copy = json.RootElement;
            long age = copy.GetProperty(SavedState.AgeCounter).GetInt64();
            bool isOwn = copy.GetProperty("version").GetInt32() == Version
                && copy.GetProperty("station").GetString() == station
                && copy.GetProperty("simulated").GetBoolean() == isSimulated;
            if (!isOwn || age <= state.Counters.GetValueOrDefault(SavedState.AgeCounter))
            {
                return null;
            }

            return state with
            {
                Counters = new Dictionary<string, long>(state.Counters) { [SavedState.AgeCounter] = age },
                Totals = copy.GetProperty("totals").EnumerateObject().ToDictionary(total => total.Name, total => Read(total.Value)),
            };
        }
        catch (Exception failure) when (Db.IsFailure(failure) || SavedState.IsMalformed(failure))
        {
            return null;
        }
    }

    public void Write(SavedState state)
    {
        byte[] bytes = FrameJson.Bytes(json =>
        {
            json.WriteStartObject();
            json.WriteNumber("version", Version);
            json.WriteString("station", station);
            json.WriteBoolean("simulated", isSimulated);
            json.WriteNumber(SavedState.AgeCounter, state.Counters[SavedState.AgeCounter]);
            json.WriteStartObject("totals");
            foreach (var (name, total) in state.Totals)
            {
                json.WriteStartObject(name);
                FrameJson.WriteNumber(json, "sum", total.Sum, "R");
                FrameJson.WriteNumber(json, "half_width", total.HalfWidth, "R");
                FrameJson.WriteNumber(json, "ceiling", total.Ceiling, "R");
                json.WriteEndObject();
            }

            json.WriteEndObject();
            json.WriteEndObject();
        });

        try
        {
            // The file is overwritten in place, since truncating or renaming makes ext4 flush, which would wear the card.
            using FileStream file = new(path, FileMode.OpenOrCreate, FileAccess.Write);
            file.Write(bytes);
            file.SetLength(bytes.Length);
        }
        catch (Exception failure) when (Db.IsFailure(failure))
        {
            // The database has the commit, and reports a failing disk itself.
        }
    }

    private static SavedTotal Read(JsonElement total) =>
        new(total.GetProperty("sum").GetDouble(), FrameJson.NumberOf(total.GetProperty("half_width")), total.GetProperty("ceiling").GetDouble());
}
