using System.Buffers;
using System.Collections.Concurrent;
using System.Text.Json;
using PumpMonitor.Engine.Alarms;
using PumpMonitor.Hydraulics;
using PumpMonitor.Outputs.Mqtt.Connection;

namespace PumpMonitor.Outputs.Mqtt.Publishing;

/// <summary>Alarm commands that arrive over MQTT. Past the limits of size and rate they are dropped unread.</summary>
internal sealed class CommandTopic(Func<AlarmCommand, Result<string>> execute, TimeProvider time)
{
    private const int MaxBytes = 1024;
    private const int MaxEachSecond = 10;
    private const int MaxWaiting = 100;

    private readonly ConcurrentQueue<byte[]> waiting = [];
    private readonly RateLimit rate = new(MaxEachSecond, time);

    /// <summary>A retained command would run again at every connection, so it never runs.</summary>
    public void Take(ReadOnlySequence<byte> payload, bool isRetained)
    {
        if (!isRetained && payload.Length is > 0 and <= MaxBytes && rate.Allows() && waiting.Count < MaxWaiting)
        {
            waiting.Enqueue(payload.ToArray());
        }
    }

    /// <summary>Runs the oldest command, and gives its reply; null when none waits.</summary>
    public byte[]? RunNext()
    {
        if (!waiting.TryDequeue(out byte[]? payload))
        {
            return null;
        }

        try
        {
            using JsonDocument json = JsonDocument.Parse(payload);
            Result<AlarmCommand> command = AlarmCommand.Read(json.RootElement);
            return AlarmCommand.Reply(command.HasValue ? execute(command.Value) : Result.None<string>(command.Reason));
        }
        catch (Exception failure) when (failure is JsonException or InvalidOperationException)
        {
            return AlarmCommand.Reply(Result.None<string>("A command is JSON, such as { \"action\": \"acknowledge\", \"alarm\": \"p1/cavitation\" }."));
        }
    }
}
