using System.Text.Json;
using PumpMonitor.Engine.Frames;
using PumpMonitor.Lab.Readings;
using PumpMonitor.Lab.Setup;
using PumpMonitor.Stations.Text;

namespace PumpMonitor.Lab.Sessions;

/// <summary>The lines of a saved session, each one JSON object: a header, then zeros, points and marks in the order in which they were made.</summary>
internal sealed class SessionLines(ExperimentFile file, string path)
{
    public const int Version = 1;

    private readonly SortedDictionary<int, Point> points = [];
    private readonly List<Zero> zeros = [];
    private int? seed;

    public bool HasHeader { get; private set; }

    public BenchRecord Record => new(path, [.. points.Values], [.. zeros]) { SimulationSeed = seed };

    public byte[] Header(int? simulationSeed) => Line(json =>
    {
        json.WriteNumber("version", Version);
        json.WriteString("experiment", file.Kind.Name);
        json.WriteString("subject", file.Experiment.Subject);
        if (simulationSeed is { } given)
        {
            json.WriteNumber("simulation_seed", given);
        }
    });

    public byte[] Of(Zero zero) => Line(json =>
    {
        json.WriteString("type", "zero");
        json.WriteString("time", FrameJson.Timestamp(zero.Time!.Value));
        WriteReadings(json, zero.Offsets, offset => json.WriteNumber("mean", offset));
    });

    public byte[] Of(Point point) => Line(json =>
    {
        json.WriteString("type", "point");
        json.WriteNumber("point", point.Number);
        json.WriteString("time", FrameJson.Timestamp(point.Time!.Value));
        WriteReadings(json, point.Readings, average =>
        {
            json.WriteNumber("mean", average.Mean);
            json.WriteNumber("standard_deviation", average.Deviation);
            json.WriteNumber("samples", average.Samples);
            json.WriteNumber("half_width", average.HalfWidth);
        });
        json.WriteStartArray("remarks");
        foreach (string remark in point.Remarks)
        {
            json.WriteStringValue(remark);
        }

        json.WriteEndArray();
    });

    public static byte[] Mark(int point, PointUse use) => Line(json =>
    {
        json.WriteString("type", use == PointUse.Dropped ? "drop" : "keep");
        json.WriteNumber("point", point);
    });

    /// <returns>False when it is not whole JSON, as after a write that was cut short.</returns>
    /// <exception cref="InputException">It is whole, and wrong.</exception>
    public bool Apply(ReadOnlyMemory<byte> line, long number)
    {
        SourceLocation place = new(path, number);
        try
        {
            using JsonDocument document = JsonDocument.Parse(line);
            Apply(document.RootElement, place);
            return true;
        }
        catch (JsonException)
        {
            return false;
        }
        catch (Exception wrong) when (wrong is KeyNotFoundException or InvalidOperationException or FormatException or ArgumentException)
        {
            throw Damaged(number);
        }
    }

    public InputException Damaged(long line) => new(
        new SourceLocation(path, line),
        HasHeader ? "This line of the session is damaged. Fix or delete it; the other lines are not affected." : "This is not a bench session.");

    private static byte[] Line(Action<Utf8JsonWriter> write) =>
    [
        .. FrameJson.Bytes(json =>
        {
            json.WriteStartObject();
            write(json);
            json.WriteEndObject();
        }),
        (byte)'\n',
    ];

    private static double NumberOf(JsonElement json, string key, double min = 0) =>
        json.GetProperty(key).GetDouble() is var number && number >= min && number <= InputLimits.Magnitude ? number : throw new FormatException();

    private static double MeanOf(JsonElement json) => NumberOf(json, "mean", -InputLimits.Magnitude);

    private static Average AverageOf(JsonElement json) =>
        new(MeanOf(json), NumberOf(json, "standard_deviation"), json.GetProperty("samples").GetInt32(), NumberOf(json, "half_width"));

    private void WriteReadings<T>(Utf8JsonWriter json, IReadOnlyDictionary<string, T> readings, Action<T> write)
    {
        json.WriteStartObject("readings");
        foreach (Channel channel in file.Apparatus.Channels.Where(channel => readings.ContainsKey(channel.Name)))
        {
            json.WriteStartObject(channel.Name);
            json.WriteString("unit", channel.StoredUnit);
            write(readings[channel.Name]);
            json.WriteEndObject();
        }

        json.WriteEndObject();
    }

    private void Apply(JsonElement json, SourceLocation place)
    {
        if (!HasHeader)
        {
            ReadHeader(json, place);
            return;
        }

        string? type = json.GetProperty("type").GetString();
        if (type == "zero")
        {
            zeros.Add(new Zero(ReadReadings(json, place, MeanOf), json.GetProperty("time").GetDateTimeOffset()));
            return;
        }

        int number = json.GetProperty("point").GetInt32() is >= 1 and <= Point.Max and var stated ? stated : throw new FormatException();
        if (type == "point")
        {
            points[number] = new Point(number, ReadReadings(json, place, AverageOf))
            {
                Time = json.GetProperty("time").GetDateTimeOffset(),
                Remarks = [.. json.GetProperty("remarks").EnumerateArray().Select(remark => Words.Printable(remark.GetString() ?? ""))],
            };
        }
        else if (type is not ("drop" or "keep"))
        {
            throw new FormatException();
        }
        else if (points.TryGetValue(number, out Point? point))
        {
            points[number] = point with { Use = type == "drop" ? PointUse.Dropped : PointUse.Kept };
        }
    }

    private void ReadHeader(JsonElement json, SourceLocation place)
    {
        if (json.GetProperty("version").GetInt32() > Version)
        {
            throw new InputException(place, $"This session is from a newer PumpMonitor: this one reads version {Version}. Upgrade it.");
        }

        var kind = json.GetProperty("experiment").GetString();
        var subject = json.GetProperty("subject").GetString();
        if ((kind, subject) != (file.Kind.Name, file.Experiment.Subject))
        {
            throw new InputException(
                place,
                $"This session is a {Words.Quote(kind)} experiment on {Words.Quote(subject)}, but {Words.Printable(file.Path)} is a '{file.Kind.Name}' one on "
                + $"'{file.Experiment.Subject}'. Name another session, or the experiment file that it was taken with.");
        }

        seed = json.TryGetProperty("simulation_seed", out JsonElement given) ? given.GetInt32() : null;
        HasHeader = true;
    }

    private Dictionary<string, T> ReadReadings<T>(JsonElement json, SourceLocation place, Func<JsonElement, T> read)
    {
        Dictionary<string, T> readings = [];
        foreach (Channel channel in file.Apparatus.Channels)
        {
            if (json.GetProperty("readings").TryGetProperty(channel.Name, out JsonElement reading))
            {
                string? unit = reading.GetProperty("unit").GetString();
                readings[channel.Name] = unit == channel.StoredUnit ? read(reading) : throw new InputException(
                    place,
                    $"'{channel.Name}' was read in {Words.Quote(unit)}, but the experiment now reads it in '{channel.StoredUnit}'. "
                    + "Put the instrument back as it was, or begin another session.");
            }
        }

        return readings;
    }
}
