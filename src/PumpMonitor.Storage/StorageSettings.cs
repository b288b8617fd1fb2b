using PumpMonitor.Stations.Settings;

namespace PumpMonitor.Storage;

/// <summary>The station file's <c>storage</c> section. Times to keep count the time that the monitor has run, which no clock step can change.</summary>
/// <param name="Folder">Null for the default, beside the station file.</param>
public sealed record StorageSettings(string? Folder, long MaxBytes, TimeSpan CommitEvery, TimeSpan KeepFrames, TimeSpan KeepMinutes)
{
    private static readonly SettingDefinition<string?> FolderSetting =
        Define.FilePath("folder", help: "The data folder. Keep it on a local disk.")
            .DescribeDefault("`<station id>-data` beside the station file, or [under `/var/lib`](storage.md)");

    private static readonly SettingDefinition<double> MaxSizeSetting =
        Define.Amount("max_size", min: "2 MB", max: "1000 GB", help: "The cap for the database and its log.").WithDefault("1 GB");

    private static readonly SettingDefinition<TimeSpan> CommitEverySetting = Define.Duration(
            "commit_every",
            min: "0.1 s",
            max: "10 min",
            help: "Frames are written in batches, to [spare an SD card](performance.md). An alarm event is written at once.")
        .WithDefault("10 s");

    private static readonly SettingDefinition<TimeSpan> KeepFramesSetting = Define.Duration(
            "keep_frames", min: "1 min", max: "3650 d", help: "How long every frame is kept. One that the broker has not taken is kept longer.")
        .WithDefault("14 d");

    private static readonly SettingDefinition<TimeSpan> KeepMinutesSetting = Define.Duration(
            "keep_minutes",
            min: "1 h",
            max: "36500 d",
            help: "How long each value's min, mean and max by the minute are kept. Those by the hour, and events, are kept until the cap.")
        .WithDefault("90 d");

    public static StationSection FileSection { get; } = new(
        Define.Section("storage", [FolderSetting, MaxSizeSetting, CommitEverySetting, KeepFramesSetting, KeepMinutesSetting], help: "What is kept on disk."),
        (section, _) => Read(section));

    private static StorageSettings Read(Section? section) => new(
        FolderSetting.Read(section),
        (long)MaxSizeSetting.Read(section),
        CommitEverySetting.Read(section),
        KeepFramesSetting.Read(section),
        KeepMinutesSetting.Read(section));
}
