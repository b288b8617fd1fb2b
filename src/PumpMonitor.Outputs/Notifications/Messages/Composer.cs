using PumpMonitor.Engine.Alarms;
using PumpMonitor.Engine.Frames;
using PumpMonitor.Engine.Values;

namespace PumpMonitor.Outputs.Notifications.Messages;

/// <summary>Writes a station's messages: what happened, what to do, and when.</summary>
public sealed class Composer(Station station)
{
    private readonly StationWording wording = new(station);

    public Notification Test(string channel, WallTime now) => new(
        NotificationKind.Test,
        Urgency.Information,
        $"Test message ({wording.StationName})",
        $"This is a test of the channel '{channel}', and no alarm. The station's messages will reach you here.\nSent {wording.Time(now)}."
        + $" {StationWording.ClockDoubt(now)}".TrimEnd());

    /// <param name="due">At least one item, the most urgent first.</param>
    /// <param name="all">The channel's episodes, among which the followers are.</param>
    internal Notification Compose(IReadOnlyList<(Episode Episode, News News)> due, IReadOnlyList<Episode> all)
    {
        string[] headings = [.. due.Select(item => Heading(item.Episode, item.News))];
        string[] bodies = [.. due.Select(item => string.Join('\n', Lines(item.Episode, item.News, all).Where(line => line.Length > 0)))];
        Urgency urgency = due.Max(item => UrgencyOf(item.Episode, item.News));
        string[] events = [.. due.Select(item => (item.Episode.End ?? item.Episode.Raise).Json)];
        if (due is [var only])
        {
            return new Notification(KindOf(only.News), urgency, $"{headings[0]} ({wording.StationName})", bodies[0]) { Events = events };
        }

        // The list comes first, so that a service which cuts a long text still shows every alarm.
        string list = string.Join('\n', headings.Select((heading, i) => $"{i + 1}. {heading}"));
        string text = string.Join("\n\n", bodies.Select((body, i) => $"{i + 1}. {body}").Prepend(list));
        return new Notification(NotificationKind.Digest, urgency, $"{headings[0]}, and {due.Count - 1} more ({wording.StationName})", text) { Events = events };
    }

    private static NotificationKind KindOf(News news) => news switch
    {
        News.Raised => NotificationKind.Raised,
        News.Reminder => NotificationKind.Reminder,
        News.Cleared => NotificationKind.Cleared,
        _ => NotificationKind.Digest,
    };

    private static Urgency UrgencyOf(Episode episode, News news) => (news, episode.Raise.IsCritical) switch
    {
        (News.Cleared, _) => Urgency.Information,
        (_, true) => Urgency.Critical,
        _ => Urgency.Warning,
    };

    private string Heading(Episode episode, News news)
    {
        string severity = episode.Raise.IsCritical ? "Critical" : "Warning";
        string label = news switch
        {
            News.Raised when episode.ToldAt is not null => $"{severity}, again",
            News.Raised => severity,
            News.Reminder => "Reminder",
            _ when episode.IsLatched => "Needs acknowledging",
            News.CameAndWent => "Came and went",
            _ when episode is { IsEndedByStop: true, IsChattering: false } => "Off while stopped",
            _ => "Cleared",
        };
        return $"{label}: {wording.Title(episode.Raise)}";
    }

    private IEnumerable<string> Lines(Episode episode, News news, IReadOnlyList<Episode> all)
    {
        AlarmMessage message = news == News.Cleared ? Ending(episode) : wording.Message(episode.Raise);
        yield return message.Observation;
        yield return message.Action;

        string[] followers = [.. all.Where(other => other.Leader == episode.Id).Select(other => wording.Title(other.Raise))];
        if (followers.Length > 0 && news != News.Cleared)
        {
            yield return $"From the same cause: {string.Join("; ", followers)}.";
        }

        yield return When(episode);
        yield return StationWording.ClockDoubt(episode.Began, episode.Raise.Time, (episode.End ?? episode.Raise).Time);
        yield return WhatFollows(episode, news);
    }

    // A latched alarm's event only repeats the message of its raise.
    private AlarmMessage Ending(Episode episode) => episode switch
    {
        { IsEndedByStop: true } => new("The alarm ended because the pump stopped.", "The fault may still be there, unless the pump has run well since."),
        { End.State.IsLatched: true } => new("Its cause has gone."),
        _ => wording.Message(episode.End!),
    };

    private string When(Episode episode)
    {
        string raised = wording.Time(episode.Raise.Time);
        string times = (episode.End is null ? null : wording.Time(episode.End.Time)) switch
        {
            null => $"Since {raised}.",
            var ended when ended == raised => $"On {raised}, for under a minute.",
            var ended => $"From {raised} until {ended}.",
        };
        return episode.Raises > 1 ? $"{times} It has raised {episode.Raises} times, first on {wording.Time(episode.Began)}." : times;
    }

    private static string WhatFollows(Episode episode, News news) => news switch
    {
        _ when episode.IsLatched => "The alarm stays on until somebody acknowledges it.",
        News.Raised when episode.IsChattering =>
            "It comes and goes, so you will not get a message each time. "
            + $"You will get one when it has stayed away for {DisplayUnits.Duration(episode.ClearWait.TotalSeconds)} or more.",
        News.Reminder when !episode.IsAcknowledged => "Nobody has acknowledged it yet.",
        _ => "",
    };
}
