using System.Text;
using PumpMonitor.Stations.Text;

namespace PumpMonitor.Outputs.Notifications.Messages;

public enum Urgency
{
    Information,
    Warning,
    Critical,
}

public enum NotificationKind
{
    Raised,
    Reminder,
    Cleared,

    /// <summary>Several alarms, or one that has both raised and cleared since the last message.</summary>
    Digest,
    Report,
    Test,
}

/// <summary>One message to a person, in plain text.</summary>
public sealed class Notification(NotificationKind kind, Urgency urgency, string title, string text)
{
    /// <summary>The version of a webhook's <c>notification</c> object.</summary>
    public const int Version = 1;

    private const int MaxTitleLength = 200;
    private const string CutNote = "…\n\nThe rest is on the station's page.";

    public NotificationKind Kind => kind;

    public Urgency Urgency => urgency;

    /// <summary>One short line with no control characters, so that it is safe in a header.</summary>
    public string Title { get; } = Words.Printable(title.Length > MaxTitleLength ? $"{title[..MaxTitleLength]}…" : title);

    public string Text => text;

    /// <summary>The JSON of the alarm events that it tells of, the most urgent first.</summary>
    public IReadOnlyList<string> Events { get; init; } = [];

    /// <summary>The text, cut to this many bytes of UTF-8. What matters most comes first in it.</summary>
    public string TextWithin(int maxBytes)
    {
        if (Encoding.UTF8.GetByteCount(text) <= maxBytes)
        {
            return text;
        }

        byte[] room = new byte[maxBytes - Encoding.UTF8.GetByteCount(CutNote)];
        System.Text.Unicode.Utf8.FromUtf16(text, room, out int charsThatFit, out _);
        return text[..charsThatFit] + CutNote;
    }
}
