namespace PumpMonitor.Outputs.Notifications.Channels;

public enum DeliveryStatus
{
    Sent,

    /// <summary>It may work later, as after an outage or a rate limit.</summary>
    Failed,

    /// <summary>It will not work until somebody changes something.</summary>
    Refused,
}

/// <summary>What came of one attempt to send.</summary>
/// <param name="Trouble">
/// Whole sentences on what went wrong. They are published, so they hold nothing of the address or of the server's answer but its code.
/// A message that reached only some of its recipients is sent, and has trouble too.
/// </param>
/// <param name="RetryAfter">How long the server has asked to be left alone.</param>
public sealed record Delivery(DeliveryStatus Status, string? Trouble = null, TimeSpan RetryAfter = default)
{
    /// <summary>Long enough for a TLS handshake on a poor mobile link.</summary>
    public static TimeSpan Timeout { get; } = TimeSpan.FromSeconds(30);

    public static Delivery Sent { get; } = new(DeliveryStatus.Sent);

    internal static Delivery TimedOut { get; } = Failed($"The server did not answer within {Timeout.TotalSeconds} s. Check the network and the port.");

    internal static Delivery Failed(string trouble) => new(DeliveryStatus.Failed, trouble);

    internal static Delivery Refused(string trouble) => new(DeliveryStatus.Refused, trouble);
}
