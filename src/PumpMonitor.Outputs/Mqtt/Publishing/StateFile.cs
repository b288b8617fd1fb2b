using System.Text;
using System.Text.Json;
using System.Text.Json.Serialization;
using System.Text.Json.Serialization.Metadata;
using Microsoft.Extensions.Logging;
using PumpMonitor.Outputs.HomeAssistant;
using PumpMonitor.Outputs.Sparkplug;
using PumpMonitor.Stations.Text;
using PumpMonitor.Storage.Folder;

namespace PumpMonitor.Outputs.Mqtt.Publishing;

/// <summary>What an integration remembers between runs, as a small JSON file in the data folder. Publishing goes on without it.</summary>
internal sealed partial class StateFile<T>(DataFolder folder, string name, JsonTypeInfo<T> shape, ILogger logger)
    where T : class
{
    private const int Version = 1;

    private readonly string path = Path.Combine(folder.Path, name);
    private byte[] written = [];
    private bool isNewer;
    private bool hasWarned;

    /// <returns>Null when there is none that can be used.</returns>
    public T? Read()
    {
        T? memo = null;
        Try(() =>
        {
            using JsonDocument? json = File.Exists(path) ? JsonDocument.Parse(written = File.ReadAllBytes(path)) : null;
            isNewer = json?.RootElement.GetProperty("version").GetInt32() > Version;
            memo = isNewer ? throw new IOException("it is from a newer PumpMonitor") : json?.RootElement.GetProperty("memo").Deserialize(shape);
        });
        return memo;
    }

    /// <param name="memo">Null deletes the file.</param>
    public void Write(T? memo) => Try(() =>
    {
        if (memo is null)
        {
            if (File.Exists(path) && !isNewer)
            {
                File.Delete(path);
            }

            written = [];
            return;
        }

        byte[] bytes = Engine.Frames.FrameJson.Bytes(json =>
        {
            json.WriteStartObject();
            json.WriteNumber("version", Version);
            json.WritePropertyName("memo");
            JsonSerializer.Serialize(json, memo, shape);
            json.WriteEndObject();
        });
        if (!isNewer && !bytes.AsSpan().SequenceEqual(written))
        {
            TextFile.Replace(path, Encoding.UTF8.GetString(bytes));
            written = bytes;
        }
    });

    private void Try(Action work)
    {
        try
        {
            work();
        }
        catch (Exception failure) when (failure is IOException or UnauthorizedAccessException or JsonException or ArgumentException
            or KeyNotFoundException or InvalidOperationException or FormatException)
        {
            if (!hasWarned)
            {
                LogFailed(logger, path, failure.Message.TrimEnd('.'));
            }

            hasWarned = true;
        }
    }

    [LoggerMessage(LogLevel.Warning, "{Path} cannot be used: {Cause}. Publishing goes on without it.")]
    private static partial void LogFailed(ILogger logger, string path, string cause);
}

[JsonSourceGenerationOptions(
    PropertyNamingPolicy = JsonKnownNamingPolicy.SnakeCaseLower, RespectNullableAnnotations = true, RespectRequiredConstructorParameters = true)]
[JsonSerializable(typeof(Announced))]
[JsonSerializable(typeof(Bookmarks))]
internal sealed partial class MemoShapes : JsonSerializerContext;
