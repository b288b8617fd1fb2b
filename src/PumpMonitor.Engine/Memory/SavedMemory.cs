using System.Text.Json.Nodes;

namespace PumpMonitor.Engine.Memory;

/// <summary>What one alarm or tracker remembers, as named numbers, moments and texts. Whatever is absent or misshapen reads as nothing.</summary>
public sealed class SavedMemory
{
    // A reload or a reboot takes less than this. After a longer stop, what was going on before says little of the present.
    private static readonly TimeSpan LongestPause = TimeSpan.FromMinutes(5);

    // No alarm looks back this far. The bound keeps a damaged number from overflowing a TimeSpan.
    private static readonly TimeSpan LongestDuration = TimeSpan.FromDays(3650);

    private readonly JsonObject json;
    private readonly TimeSpan now;
    private readonly TimeSpan downtime;

    /// <param name="now">On the monotonic clock of the run that saves or restores.</param>
    /// <param name="downtime">The time between saving and restoring.</param>
    internal SavedMemory(JsonObject json, TimeSpan now, TimeSpan downtime)
    {
        this.json = json;
        this.now = now;
        this.downtime = downtime;
    }

    /// <summary>Whether the monitor stopped so briefly that a delay or a window that was running can go on.</summary>
    public bool IsRecent => downtime <= LongestPause;

    /// <summary>Zero and numbers that are not finite are left out, so that a calm station stores next to nothing.</summary>
    public void SetNumber(string name, double number)
    {
        if (double.IsFinite(number) && number != 0)
        {
            json[name] = number;
        }
    }

    public double? GetNumber(string name) => NumberIn(json[name]);

    /// <summary>Numbers that are not finite read back as NaN.</summary>
    public void SetNumbers(string name, IEnumerable<double> numbers) =>
        SetList(name, numbers.Select(number => double.IsFinite(number) ? (JsonNode)(float)number : (JsonNode)""));

    public double[] GetNumbers(string name) => [.. ListOf(name).Select(node => NumberIn(node) ?? double.NaN)];

    /// <summary>The memory of one of its owner's own parts, whose names cannot clash with the owner's.</summary>
    public SavedMemory Part(string name)
    {
        if (json[name] is not JsonObject part)
        {
            part = [];
            json[name] = part;
        }

        return new SavedMemory(part, now, downtime);
    }

    public void SetDuration(string name, TimeSpan duration) => SetNumber(name, duration.TotalSeconds);

    public TimeSpan? GetDuration(string name) => DurationIn(json[name]);

    public void SetDurations(string name, IEnumerable<TimeSpan> durations) => SetList(name, durations.Select(each => (JsonNode)each.TotalSeconds));

    public IEnumerable<TimeSpan> GetDurations(string name) => ListOf(name).Select(DurationIn).OfType<TimeSpan>();

    /// <summary>Times on the monotonic clock, which starts anew in every run. They are stored as ages.</summary>
    public void SetMoments(string name, IEnumerable<TimeSpan> moments) => SetDurations(name, moments.Select(moment => now - moment));

    /// <summary>On this run's monotonic clock, so those from before its start are negative.</summary>
    public IEnumerable<TimeSpan> GetMoments(string name) => GetDurations(name).Select(age => now - downtime - age);

    public void SetTexts(string name, IEnumerable<string> texts) => SetList(name, texts.Select(text => (JsonNode)text));

    public IEnumerable<string> GetTexts(string name) =>
        ListOf(name).Select(node => node is JsonValue value && value.TryGetValue(out string? text) ? text : null).OfType<string>();

    private static double? NumberIn(JsonNode? node) => node is JsonValue value && value.TryGetValue(out double number) ? number : null;

    private static TimeSpan? DurationIn(JsonNode? node) =>
        NumberIn(node) is { } seconds && seconds >= 0 && seconds <= LongestDuration.TotalSeconds ? TimeSpan.FromSeconds(seconds) : null;

    private JsonArray ListOf(string name) => json[name] as JsonArray ?? [];

    private void SetList(string name, IEnumerable<JsonNode> items)
    {
        JsonArray list = new([.. items]);
        if (list.Count > 0)
        {
            json[name] = list;
        }
    }
}
