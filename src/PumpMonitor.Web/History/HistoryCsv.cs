using PumpMonitor.Engine.Frames;
using PumpMonitor.Logs.Output;
using PumpMonitor.Monitoring;
using PumpMonitor.Storage.History;

namespace PumpMonitor.Web.History;

/// <summary>Stored history as CSV: the same bytes for a download and for <c>pumpmonitor export</c>.</summary>
public static class HistoryCsv
{
    // An event's message has a column, so its parts need none. Programs rely on the order of the other columns.
    private static readonly string[] LeftOut = ["version", "title", "observation", "action", "us", "reasons", "blind"];

    public static void Write(
        HistoryReader history, HistoryKind kind, DateTimeOffset from, DateTimeOffset to, Stream output, CancellationToken stopping = default)
    {
        IEnumerable<byte[]> messages = history.Read(kind, from, to).TakeWhile(_ =>
        {
            stopping.ThrowIfCancellationRequested();
            return true;
        });
        if (kind != HistoryKind.Frames)
        {
            JsonTable.Write(messages, output, LeftOut);
            return;
        }

        FrameLayout layout = StoredFrames.LayoutOf(history.Samples(kind, from, to), ValueCatalog.Named);
        using CsvWriter writer = new(output);
        foreach (byte[] message in messages)
        {
            writer.Write(StoredFrames.Read(message, layout));
        }
    }
}
