namespace PumpMonitor.Engine.Memory;

/// <summary>An alarm's condition or a tracker whose memory must outlast a reload or a restart.</summary>
public interface IRemembers
{
    void Save(SavedMemory memory);

    /// <summary>The memory may be empty, or from an earlier release or station file. Samples may have come before it.</summary>
    void Restore(SavedMemory memory);
}
