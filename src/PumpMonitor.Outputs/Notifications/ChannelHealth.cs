using Microsoft.Extensions.Logging;
using PumpMonitor.Outputs.Notifications.Channels;

namespace PumpMonitor.Outputs.Notifications;

/// <summary>Logs how a channel's attempts go, and raises <c>monitor/output_fault</c> for one that is refused or keeps failing.</summary>
internal sealed partial class ChannelHealth(string name, OutputHealth health, ILogger logger)
{
    // Links drop for minutes and come back by themselves. A wrong address never does, and must not stay unnoticed.
    private static readonly TimeSpan LongestQuietOutage = TimeSpan.FromMinutes(30);

    private string? trouble;
    private TimeSpan? failingSince;

    /// <summary>Whether the channel has raised the alarm, and cannot send.</summary>
    public bool IsDown { get; private set; }

    /// <summary>Whether the last attempt was refused for good.</summary>
    public bool IsRefused { get; private set; }

    public void Record(Delivery delivery, TimeSpan now)
    {
        if (delivery.Trouble != trouble)
        {
            trouble = delivery.Trouble;
            if (trouble is null)
            {
                LogRecovered(name);
            }
            else
            {
                LogFailed(name, trouble);
            }
        }

        IsRefused = delivery.Status == DeliveryStatus.Refused;
        failingSince = delivery.Status == DeliveryStatus.Sent ? null : failingSince ?? now;
        bool isFault = trouble is not null && (IsDown || delivery.Status != DeliveryStatus.Failed || now - failingSince >= LongestQuietOutage);
        IsDown = isFault && delivery.Status != DeliveryStatus.Sent;
        health.SetFault(name, isFault ? $"The channel '{name}' does not deliver. {trouble} Then try it with 'pumpmonitor notify'." : null);
    }

    /// <summary>With nothing left to send, no attempt will show that an outage has ended. A refusal stands until it is fixed.</summary>
    public void OnNothingWaits()
    {
        if (failingSince is not null && !IsRefused)
        {
            failingSince = null;
            IsDown = false;
            health.SetFault(name, null);
        }
    }

    [LoggerMessage(LogLevel.Warning, "The channel '{Name}' does not deliver. {Trouble}")]
    private partial void LogFailed(string name, string trouble);

    [LoggerMessage(LogLevel.Information, "The channel '{Name}' delivers again.")]
    private partial void LogRecovered(string name);
}
