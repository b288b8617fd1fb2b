using PumpMonitor.Stations.Settings;

namespace PumpMonitor.Storage;

/// <summary>The station file's <c>storage</c> section. Times to keep count the time that the monitor has run, which no clock step can change.</summary>
/// <param name="Folder">Null for the default, beside the station file.</param>
public sealed record StorageSettings(string? Folder, long MaxBytes, TimeSpan CommitEvery, TimeSpan KeepFrames, TimeSpan KeepMinutes)
{
    public static StorageSettings Read(Section file, PartNames names)
    {
        Section? section = file.Optional("storage")?.Section();
        return new StorageSettings(
            section?.Optional("folder")?.FilePath(),
            (long)(section?.Optional("max_size")?.Amount("2 MB", "1000 GB") ?? 1e9),
            section?.Optional("commit_every")?.Duration("0.1 s", "10 min") ?? TimeSpan.FromSeconds(10),
            section?.Optional("keep_frames")?.Duration("1 min", "3650 d") ?? TimeSpan.FromDays(14),
            section?.Optional("keep_minutes")?.Duration("1 h", "36500 d") ?? TimeSpan.FromDays(90));
    }
}
