using PumpMonitor.Engine.Alarms;
using PumpMonitor.Outputs.Notifications.Settings;

namespace PumpMonitor.Outputs.Notifications.Messages;

/// <summary>What a reader is to be told of one alarm.</summary>
internal enum News
{
    Raised,

    /// <summary>It raised and cleared since the last message.</summary>
    CameAndWent,
    Reminder,
    Cleared,
}

/// <summary>
/// Decides what one channel says, and when. Events fold into one <see cref="Episode"/> for each alarm, so what waits is bounded however long
/// an outage lasts. The one rule that is never bent: a reader who was last told "cleared" is told when the alarm is back.
/// </summary>
/// <param name="all">It is changed in place.</param>
internal sealed class Episodes(ChannelSettings channel, List<Episode> all)
{
    // Alarms with one cause raise after different delays, and the leader is often the last. A critical one cannot wait for that.
    private static readonly TimeSpan WarningWait = TimeSpan.FromMinutes(1);
    private static readonly TimeSpan CriticalWait = TimeSpan.FromSeconds(2);

    // An alarm that is back sooner than this is the same trouble. It also bounds the wait for a chattering alarm's last message.
    private static readonly TimeSpan LongestPause = TimeSpan.FromHours(3);

    // An alarm that the reader knows of is news again if it has another cause, or returns after an acknowledgement, but no more often than this.
    private static readonly TimeSpan LeastTimeBetweenRaises = TimeSpan.FromMinutes(10);

    // An alarm that keeps returning is summed up this often, even on a channel with no reminders.
    private static readonly TimeSpan ChatterDigestEvery = TimeSpan.FromDays(1);

    // Some warnings hold their verdict from one run to the next. Most pumps have started again within this time.
    private static readonly TimeSpan UsualStop = TimeSpan.FromMinutes(30);

    // Alarms that clear about together share a message.
    private static readonly TimeSpan ClearsTogether = TimeSpan.FromSeconds(30);

    public IReadOnlyList<Episode> All => all;

    /// <summary>Is set by every change that must be stored.</summary>
    public bool HasChanged { get; set; }

    public Episode? Find(string? id) => all.Find(episode => episode.Id == id);

    public void Take(AlarmRecord record, TimeSpan now)
    {
        AlarmState state = record.State;
        Episode? episode = Find(state.Id);
        if (state.IsShelved)
        {
            Remove(episode);
        }
        else if (state.IsPresent && record.Change is AlarmChange.Raised or AlarmChange.Unshelved && channel.Selects(state.Id, record.IsCritical))
        {
            OnRaised(episode, record, now);
        }
        else if (episode is not null)
        {
            HasChanged = true;
            episode.IsAcknowledged = state.IsAcknowledged;
            episode.IsLatched = state.IsLatched;
            if (!state.IsPresent && episode.IsPresent)
            {
                OnEnded(episode, record, now);
            }
        }
    }

    /// <summary>Takes from an alarm's present state what its events do not say.</summary>
    public void NoteStop(AlarmState state)
    {
        if (state.IsEndedByStop && Find(state.Id) is { IsPresent: false, IsEndedByStop: false } episode)
        {
            episode.IsEndedByStop = true;
            HasChanged = true;
        }
    }

    /// <summary>An alarm's leader changes without an event, so it is taken from the present states.</summary>
    /// <param name="leaderId">Null for an alarm that nothing explains.</param>
    public void SetLeader(Episode episode, string? leaderId, TimeSpan now)
    {
        if (leaderId == episode.Leader || (leaderId is null && WaitsForNextRun(episode, now)))
        {
            return;
        }

        // A follower mostly goes soon after its leader. One that stays is a fault of its own.
        if (leaderId is null && episode.TellAt is not null)
        {
            episode.TellAt = now + WarningWait;
        }

        episode.Leader = leaderId;
        episode.HasFollowed |= leaderId is not null;
        HasChanged = true;
    }

    /// <summary>Only an alarm that this channel tells of, and tells as urgently, can stand for another.</summary>
    public string? LeaderFor(AlarmState state) =>
        Find(state.Cause) is { } leader && (leader.Raise.IsCritical || state.Severity != Severity.Critical) ? leader.Id : null;

    public void Remove(Episode? episode) => HasChanged |= episode is not null && all.Remove(episode);

    /// <summary>Drops the episodes that are over, and those of alarms that the channel no longer tells of.</summary>
    public void Forget(TimeSpan now) =>
        HasChanged |= all.RemoveAll(episode => IsOver(episode, now) || !channel.Selects(episode.Id, episode.Raise.IsCritical)) > 0;

    /// <summary>All that the next message must say, the most urgent first. It is empty when no message is due.</summary>
    public List<(Episode Episode, News News)> Due(TimeSpan now)
    {
        List<(Episode Episode, News News)> due = [];
        if (!all.Exists(episode => NewsOf(episode, now, TimeSpan.Zero) is not null))
        {
            return due;
        }

        foreach (Episode episode in all)
        {
            if (NewsOf(episode, now, ClearsTogether) is { } news)
            {
                due.Add((episode, news));
            }
        }

        return [.. due.OrderByDescending(item => item.Episode.IsPresent).ThenByDescending(item => item.Episode.Raise.IsCritical).ThenBy(item => item.News)];
    }

    public void OnTold(IEnumerable<(Episode Episode, News News)> told, TimeSpan now)
    {
        foreach (var (episode, news) in told)
        {
            episode.IsToldPresent = news == News.Reminder ? episode.IsToldPresent : news == News.Raised;
            episode.ToldAt = now;
            episode.TellAt = null;
            episode.UntoldRaises = 0;
            HasChanged = true;
        }
    }

    private static bool IsOver(Episode episode, TimeSpan now) =>
        episode is { IsPresent: false, IsLatched: false, IsToldPresent: false, TellAt: null } && now - episode.EndedAt > LongestPause;

    private static TimeSpan Later(TimeSpan one, TimeSpan other) => one > other ? one : other;

    /// <summary>A warning that stays on a stopped pump, whose stop has ended its leader, is still a part of that fault.</summary>
    private bool WaitsForNextRun(Episode follower, TimeSpan now) =>
        Find(follower.Leader) is { IsEndedByStop: true } leader
        && !follower.Raise.IsCritical && leader.Raise.State.Part == follower.Raise.State.Part && now - leader.EndedAt < UsualStop;

    private void OnRaised(Episode? episode, AlarmRecord raise, TimeSpan now)
    {
        TimeSpan tellAt = now + (raise.IsCritical ? CriticalWait : WarningWait);
        if (episode is null)
        {
            episode = new Episode { Raise = raise, Began = raise.Time };
            all.Add(episode);
        }

        if (!episode.IsToldPresent)
        {
            episode.TellAt ??= tellAt;
        }
        else if (episode.IsPresent || episode.IsAcknowledged)
        {
            episode.TellAt ??= Later(tellAt, episode.ToldAt.GetValueOrDefault() + LeastTimeBetweenRaises);
        }

        // A longer pause comes only in an outage, and must not delay the last message by as much.
        if (!episode.IsPresent && now - episode.EndedAt <= LongestPause)
        {
            episode.LongestPause = Later(episode.LongestPause, now - episode.EndedAt);
        }

        episode.Raise = raise;
        episode.End = null;
        episode.ReturnsWithPump |= episode.IsEndedByStop;
        episode.IsEndedByStop = false;
        episode.Raises++;
        episode.UntoldRaises++;
        episode.IsAcknowledged = false;
        episode.IsLatched = false;
        episode.Leader = LeaderFor(raise.State);
        episode.HasFollowed = episode.Leader is not null;
        HasChanged = true;
    }

    private static void OnEnded(Episode episode, AlarmRecord end, TimeSpan now)
    {
        episode.End = end;
        episode.EndedAt = now;

        // A follower that goes with its leader is no news. An earlier raise that had no leader, and still waits, is told.
        if (episode.Leader is not null || (episode.HasFollowed && now < episode.TellAt))
        {
            episode.UntoldRaises = Math.Max(0, episode.UntoldRaises - 1);
            episode.TellAt = episode.UntoldRaises > 0 ? episode.TellAt : null;
        }

        episode.Leader = null;
    }

    /// <param name="early">How much sooner than due a clear may be told.</param>
    private News? NewsOf(Episode episode, TimeSpan now, TimeSpan early)
    {
        if (episode.Leader is not null)
        {
            return null;
        }

        bool hasStayedAway = !episode.IsPresent && now + early >= episode.EndedAt + episode.ClearWait;
        if (now >= episode.TellAt)
        {
            // An alarm that chatters is told as standing even in a pause, or each return would need a message.
            bool isStanding = episode.IsPresent || (episode.IsChattering && !hasStayedAway);
            return isStanding ? News.Raised : News.CameAndWent;
        }

        if (episode.IsToldPresent && hasStayedAway)
        {
            return News.Cleared;
        }

        return episode.TellAt is null && NeedsReminder(episode, now - episode.ToldAt) ? News.Reminder : null;
    }

    private bool NeedsReminder(Episode episode, TimeSpan? sinceTold)
    {
        bool hasReturned = episode.IsToldPresent && episode.UntoldRaises > 0;
        bool callsForSomebody = !episode.IsAcknowledged && (episode.IsPresent || episode.IsLatched || hasReturned);
        return (callsForSomebody && sinceTold >= channel.RemindEvery) || (hasReturned && sinceTold >= ChatterDigestEvery);
    }
}
