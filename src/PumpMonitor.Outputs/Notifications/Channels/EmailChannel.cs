using System.Net;
using System.Net.Mail;
using System.Security.Authentication;
using System.Text;
using PumpMonitor.Outputs.Notifications.Messages;
using PumpMonitor.Outputs.Notifications.Settings;
using PumpMonitor.Stations.Settings;
using PumpMonitor.Stations.Text;

namespace PumpMonitor.Outputs.Notifications.Channels;

/// <summary>Sends plain-text e-mail, over a new connection each time.</summary>
internal sealed class EmailChannel(EmailSettings settings, string? password) : IChannel
{
    // In SMTP, codes from here on are final, and lower ones ask for another attempt.
    private const int FirstFinalCode = 500;
    private const int FirstFailureCode = 400;

    private const int LoginRequiredCode = 530;
    private const int LoginRefusedCode = 535;

    public static ChannelKind Kind { get; } = new(EmailSettings.Recipients, EmailSettings.Others, Read);

    public async Task<Delivery> SendAsync(Notification notification, CancellationToken cancellation)
    {
        using CancellationTokenSource deadline = CancellationTokenSource.CreateLinkedTokenSource(cancellation);
        deadline.CancelAfter(Delivery.Timeout);
        using MailMessage mail = MailOf(notification);
        using SmtpClient client = new(settings.Host, settings.Port) { EnableSsl = settings.UsesTls };
        client.Credentials = password is null ? null : new NetworkCredential(settings.Username, password);
        try
        {
            await client.SendMailAsync(mail, deadline.Token);
            return Delivery.Sent;
        }
        catch (Exception) when (deadline.IsCancellationRequested)
        {
            cancellation.ThrowIfCancellationRequested();
            return Delivery.TimedOut;
        }
        catch (SmtpFailedRecipientException failure)
        {
            return Judge(failure is SmtpFailedRecipientsException several ? several.InnerExceptions : [failure]);
        }
        catch (SmtpException failure) when ((int)failure.StatusCode >= FirstFailureCode)
        {
            return Judge((int)failure.StatusCode, "the message", "Check 'from', and that the server relays for this station.");
        }
        catch (SmtpException failure) when (failure.InnerException is null && settings.UsesTls)
        {
            return Delivery.Failed("The server offers no TLS, so nothing was sent. Check the port. A relay with no TLS and no login needs 'starttls: false'.");
        }
        catch (Exception failure) when (failure is SmtpException or AuthenticationException or IOException or FormatException)
        {
            return ConnectionFailure.Of(failure);
        }
    }

    public void Dispose()
    {
        // No connection is kept.
    }

    private static Func<IChannel>? Read(Section section) =>
        EmailSettings.Read(section) is { } settings ? () => new EmailChannel(settings, settings.PasswordFile?.ReadLine()) : null;

    // The client goes on without a login that has failed, so the server then asks for one. It has the same code for wanting TLS.
    private static Delivery Judge(int code, string refused, string remedy) => code switch
    {
        < FirstFinalCode => Delivery.Failed($"The mail server cannot take {refused} now (SMTP {code})."),
        LoginRequiredCode or LoginRefusedCode => Delivery.Refused(
            $"The mail server does not accept the login, or wants TLS (SMTP {code}). Check 'username', 'password_file' and 'starttls'."),
        _ => Delivery.Refused($"The mail server refuses {refused} (SMTP {code}). {remedy}"),
    };

    private Delivery Judge(SmtpFailedRecipientException[] failures)
    {
        // The trouble is published, so it counts the recipients and does not name them.
        IEnumerable<int> places = Enumerable.Range(1, settings.To.Count)
            .Where(place => failures.Any(failure => failure.FailedRecipient?.Trim('<', '>') == settings.To[place - 1]));
        string refused = $"recipient {Words.List(places.Select(place => $"{place}"), "and")} of {settings.To.Count}";
        int code = failures.Min(failure => (int)failure.StatusCode);
        Delivery delivery = Judge(code, refused, "Check the address under 'email', and the login.");

        // The others have the message. It is repeated for all only if that can help.
        bool isDone = failures.Length < settings.To.Count && delivery.Status == DeliveryStatus.Refused;
        return isDone ? delivery with { Status = DeliveryStatus.Sent } : delivery;
    }

    private MailMessage MailOf(Notification notification)
    {
        MailAddress from = new(settings.From);
        MailMessage mail = new()
        {
            From = from,
            Subject = notification.Title,
            SubjectEncoding = Encoding.UTF8,
            Body = notification.Text.ReplaceLineEndings("\r\n"),
            BodyEncoding = Encoding.UTF8,
            Priority = notification.Urgency == Urgency.Critical ? MailPriority.High : MailPriority.Normal,
        };
        foreach (string recipient in settings.To)
        {
            mail.To.Add(new MailAddress(recipient));
        }

        // Large providers refuse mail that has no id. The second header keeps out-of-office replies away.
        mail.Headers.Add("Message-ID", $"<{Guid.NewGuid():N}@{from.Host}>");
        mail.Headers.Add("Auto-Submitted", "auto-generated");
        return mail;
    }
}
