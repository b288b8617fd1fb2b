using PumpMonitor.Engine;
using PumpMonitor.Engine.Days;
using PumpMonitor.Storage.Outbox;

namespace PumpMonitor.Outputs.Mqtt.Publishing;

/// <summary>The messages of today and yesterday. They are read on another thread, so that a slow disk holds up no alarm.</summary>
internal sealed class DayMessages(ILiveStation station, Topics topics, AsyncAutoResetEvent wakeUp)
{
    private Task<(string Topic, byte[] Payload)[]>? reading;
    private long minuteRead;

    /// <summary>Empty until they have been read for the first time.</summary>
    public IReadOnlyList<(string Topic, byte[] Payload)> Latest { get; private set; } = [];

    /// <summary>Reads them anew in each minute of the frames' clock, and so also just after midnight. It wakes the publisher when they are ready.</summary>
    public void Refresh(DateTimeOffset frameTime)
    {
        if (reading is { IsCompleted: true })
        {
            Latest = reading.GetAwaiter().GetResult();
            reading = null;
        }

        long minute = frameTime.UtcTicks / TimeSpan.TicksPerMinute;
        if (reading is null && minute != minuteRead)
        {
            minuteRead = minute;
            reading = Task.Run(Read);
            wakeUp.SetAfter(reading);
        }
    }

    private (string Topic, byte[] Payload)[] Read()
    {
        DateOnly today = station.Days.Today;
        return [(topics.Yesterday, PayloadOf(today.AddDays(-1))), (topics.Today, PayloadOf(today))];
    }

    private byte[] PayloadOf(DateOnly date) => DayJson.Message(station.Days.ReportOf(date), topics.StationId, station.Run.IsSimulated);
}
