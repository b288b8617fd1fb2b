namespace PumpMonitor.Storage.Outbox;

/// <summary>The stored frames and alarm events, for the outputs that must lose none of them.</summary>
public interface IOutbox
{
    /// <exception cref="ArgumentException">The cursor was not declared when the station started.</exception>
    OutboxCursor Cursor(CursorId id);
}
