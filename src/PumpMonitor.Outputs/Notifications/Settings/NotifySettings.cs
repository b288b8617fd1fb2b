using PumpMonitor.Engine.Alarms;
using PumpMonitor.Outputs.Notifications.Channels;
using PumpMonitor.Stations.Settings;
using PumpMonitor.Stations.Text;

namespace PumpMonitor.Outputs.Notifications.Settings;

/// <summary>The station file's <c>notify</c> section. Its secrets are read only when a channel is opened, since a replay elsewhere has none.</summary>
public sealed record NotifySettings(IReadOnlyList<ChannelSettings> Channels)
{
    // Each channel has a file, a cursor and a connection of its own.
    private const int MaxChannels = 20;

    private static readonly ChannelKind[] Kinds = [NtfyChannel.Kind, EmailChannel.Kind, TelegramChannel.Kind, WebhookChannel.Kind, HeartbeatChannel.Kind];

    private static readonly SettingDefinition<IReadOnlyList<Setting>> Alarms = AlarmSelection.DefineKey(help: "The alarms that it tells of.");

    private static readonly SettingDefinition<TimeSpan?> RemindEvery =
        Define.Duration("remind_every", min: "1 min", max: "7 d", help: "Repeats an active alarm this often, until somebody acknowledges it.")
            .DescribeDefault("Never")
            .WithExample("1 h");

    private static readonly SettingDefinition<TimeOnly?> DailyReport = Define.Custom(
            "daily_report",
            new TextShape("a time such as `\"07:00\"`"),
            help: "Sends a [report of the day before](notifications.md#the-daily-report) at this local time.",
            ParseTimeOfDay)
        .DescribeDefault("None");

    public static StationSection FileSection { get; } = new(
        Define.Map(
            "notify",
            [Alarms, RemindEvery, DailyReport, .. Kinds.SelectMany(kind => kind.Settings.Prepend(kind.Key)).Distinct()],
            help: "Messages to people, and heartbeats."),
        (section, names) => new NotifySettings([.. ReadAll(section?.Entries() ?? [], names.Settings<IAlarmIds>().Ids)]));

    private static IEnumerable<ChannelSettings> ReadAll(IReadOnlyList<Setting> entries, IEnumerable<string> alarmIds)
    {
        entries.ElementAtOrDefault(MaxChannels)?.RefuseKey($"A station can have {MaxChannels} channels. Let one channel reach several people.");
        foreach (Setting entry in entries.Take(MaxChannels))
        {
            if (!PartNames.IsValid(entry.Key))
            {
                entry.RefuseKey(PartNames.Rule(entry.Key));
            }
            else if (!entry.IsSection)
            {
                entry.Refuse($"'{entry.Key}' must be a channel under a name of your choice, such as 'phone: {{ ntfy: \"https://HOST/TOPIC\" }}'.");
            }
            else if (Read(entry.Key, entry.Section()!, alarmIds) is { } channel)
            {
                yield return channel;
            }
        }
    }

    private static ChannelSettings? Read(string name, Section section, IEnumerable<string> alarmIds)
    {
        if (Array.FindAll(Kinds, candidate => section.Has(candidate.Key.Key)) is not [var kind])
        {
            section.SkipUnknownKeys();
            section.Refuse($"'{name}' needs exactly one of {Words.List(Kinds.Select(each => $"'{each.Key.Key}'"))}.");
            return null;
        }

        Func<IChannel>? open = kind.Read(section);
        if (kind == HeartbeatChannel.Kind)
        {
            TimeSpan every = HeartbeatChannel.Every.Read(section);
            return open is null ? null : new ChannelSettings(name, open) { HeartbeatEvery = every };
        }

        TimeSpan? remindEvery = RemindEvery.Read(section);
        TimeOnly? reportAt = DailyReport.Read(section);
        Setting? stated = Alarms.Find(section);
        IReadOnlyList<Setting> items = Alarms.Parse(stated);
        if (stated is not null && items.Count == 0 && !section.Has(DailyReport.Key))
        {
            stated.Refuse("'alarms' names none, so this channel would never send anything. Write any, critical, or a list of alarm ids.");
        }

        HashSet<string> alarms = stated is null ? [AlarmSelection.Any] : AlarmSelection.Read(items, alarmIds);
        return open is null ? null : new ChannelSettings(name, open) { Alarms = alarms, RemindEvery = remindEvery, DailyReportAt = reportAt };
    }

    private static TimeOnly? ParseTimeOfDay(Setting setting)
    {
        if (setting.Text() is not { } text)
        {
            return null;
        }

        bool isTime = TimeOnly.TryParseExact(text, "H:mm", out TimeOnly time);
        return setting.Require(time, isTime, "a time from \"00:00\" to \"23:59\"");
    }
}
