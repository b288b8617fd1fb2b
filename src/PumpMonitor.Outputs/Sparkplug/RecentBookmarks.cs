namespace PumpMonitor.Outputs.Sparkplug;

/// <summary>
/// Where a session stood a while ago. A broker notices a crashed host only when its keep-alive runs out, and what was sent meanwhile is lost.
/// </summary>
internal sealed class RecentBookmarks(Bookmarks atStart, TimeProvider time)
{
    // A broker waits one and a half keep-alives, which are usually 60 s each. The rest is a margin.
    private static readonly TimeSpan TimeToNotice = TimeSpan.FromMinutes(2);

    private readonly Queue<(long At, Bookmarks Bookmarks)> younger = [];

    /// <summary>The newest that the host has surely had.</summary>
    public Bookmarks Sure { get; private set; } = atStart;

    public void Add(Bookmarks now)
    {
        younger.Enqueue((time.GetTimestamp(), now));
        while (time.GetElapsedTime(younger.Peek().At) > TimeToNotice)
        {
            Sure = younger.Dequeue().Bookmarks;
        }
    }
}
