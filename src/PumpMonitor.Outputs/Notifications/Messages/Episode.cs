using System.Text.Json.Serialization;
using PumpMonitor.Engine.Frames;

namespace PumpMonitor.Outputs.Notifications.Messages;

/// <summary>
/// One alarm on one channel, from its first raise until it has stayed away: what has happened, and how much of that the reader knows.
/// Its times are on the channel's own clock, which counts only while the station runs, so a wrong wall clock cannot hold up a message.
/// </summary>
internal sealed class Episode
{
    /// <summary>An alarm that has raised this often in one episode chatters.</summary>
    private const int RaisesOfChatter = 3;

    // Twice the longest pause so far outlasts the next one, so that a pump which is faulty in each run gives no message for each stop.
    private const int PausesToWait = 2;

    private static readonly TimeSpan CalmWait = TimeSpan.FromMinutes(1);
    private static readonly TimeSpan LeastChatterWait = TimeSpan.FromMinutes(10);

    /// <summary>The latest raise.</summary>
    public required AlarmRecord Raise { get; set; }

    /// <summary>The event with which its cause went. Null while the cause is there.</summary>
    public AlarmRecord? End { get; set; }

    public TimeSpan EndedAt { get; set; }

    /// <summary>Whether its cause went only because its pump stopped, so that the fault may still be there.</summary>
    public bool IsEndedByStop { get; set; }

    /// <summary>Whether it has come back with its pump, as it then will in each run.</summary>
    public bool ReturnsWithPump { get; set; }

    public TimeSpan LongestPause { get; set; }

    public int Raises { get; set; }

    /// <summary>The time of the first raise.</summary>
    public WallTime Began { get; set; }

    /// <summary>The raises since the last message.</summary>
    public int UntoldRaises { get; set; }

    /// <summary>When a raise is to be told. Null when the reader needs to hear of none.</summary>
    public TimeSpan? TellAt { get; set; }

    /// <summary>When the reader last heard of it. Null if never.</summary>
    public TimeSpan? ToldAt { get; set; }

    /// <summary>Whether the last message said that its cause is there.</summary>
    public bool IsToldPresent { get; set; }

    public bool IsAcknowledged { get; set; }

    public bool IsLatched { get; set; }

    /// <summary>The alarm whose message stands for this one's. Null when it needs a message of its own.</summary>
    public string? Leader { get; set; }

    /// <summary>Whether it had a leader since its last raise. If it then goes before it is told, it was only a part of that alarm.</summary>
    public bool HasFollowed { get; set; }

    [JsonIgnore]
    public string Id => Raise.State.Id;

    [JsonIgnore]
    public bool IsPresent => End is null;

    [JsonIgnore]
    public bool IsChattering => ReturnsWithPump || Raises >= RaisesOfChatter;

    /// <summary>How long it must stay away before the reader is told that it has cleared.</summary>
    [JsonIgnore]
    public TimeSpan ClearWait => IsChattering ? TimeSpan.FromTicks(Math.Max(LeastChatterWait.Ticks, PausesToWait * LongestPause.Ticks)) : CalmWait;
}
