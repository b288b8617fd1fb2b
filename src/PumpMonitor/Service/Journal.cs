namespace PumpMonitor.Service;

/// <summary>systemd's journal.</summary>
internal static class Journal
{
    /// <summary>
    /// Whether the writer is standard error, and that leads to the journal. systemd sets JOURNAL_STREAM to the device and inode of its stream.
    /// A child process inherits the variable even if its output goes elsewhere, so the inode is compared.
    /// </summary>
    public static bool Receives(TextWriter writer)
    {
        if (writer != Console.Error || Environment.GetEnvironmentVariable("JOURNAL_STREAM")?.Split(':') is not [_, var inode])
        {
            return false;
        }

        try
        {
            // The link reads as "socket:[12345]".
            string? stream = new FileInfo("/proc/self/fd/2").LinkTarget;
            return stream?.EndsWith($":[{inode}]", StringComparison.Ordinal) ?? false;
        }
        catch (Exception failure) when (failure is IOException or UnauthorizedAccessException)
        {
            return false;
        }
    }
}
