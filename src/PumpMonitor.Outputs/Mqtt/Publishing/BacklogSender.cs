using PumpMonitor.Outputs.Mqtt.Connection;
using PumpMonitor.Storage.Outbox;

namespace PumpMonitor.Outputs.Mqtt.Publishing;

/// <summary>Sends one topic's backlog in order. A message leaves it when the broker accepts it, or can never do so.</summary>
/// <param name="mayGuess">Whether a message may be given up on suspicion alone. An alarm event may not.</param>
internal sealed class BacklogSender(Backlog backlog, string topic, Refusals refusals, bool mayGuess)
{
    // An MQTT 3.1.1 broker has no way to refuse a message but to close the connection, each time. A poor link looks the same,
    // so only a message that is clearly larger than the next is taken to be the cause.
    private const int ClosesThatAccuse = 5;
    private const double ClearlyLarger = 1.25;

    private Message? suspect;
    private int closes;

    /// <summary>Also while a message is still on its way to the disk, and so cannot be sent yet.</summary>
    public bool HasMoreToCome => backlog.Waiting > 0 && !refusals.IsResting(topic);

    /// <returns>Whether any left the backlog.</returns>
    public async Task<bool> SendSomeAsync(BrokerLink link, CancellationToken abort)
    {
        Message[] batch = refusals.IsResting(topic) ? [] : backlog.Peek(closes > 0 ? 1 : link.Window);
        if (batch is [var first] && first == suspect && closes >= ClosesThatAccuse)
        {
            if (mayGuess && backlog.Peek(2) is [_, var next] && first.Payload.Length > ClearlyLarger * next.Payload.Length)
            {
                Remove(first, isLost: true);
                return true;
            }

            closes--;
            return refusals.Note(
                topic, new Refusal("the connection closes at each try, so the link is poor or the messages are too large", IsOfMessage: false));
        }

        Task<Refusal?>[] sent = [.. batch.Select(message => link.PublishAsync(topic, message.Payload, retain: false, confirm: true, abort))];
        int done = 0;
        try
        {
            for (; done < sent.Length && await sent[done] is var refusal && (refusal is { IsOfMessage: true } || refusals.Note(topic, refusal)); done++)
            {
                Remove(batch[done], isLost: refusal is not null);
            }
        }
        catch (LinkException failure) when (failure.WasClosed)
        {
            (closes, suspect) = (batch[done] == suspect ? closes + 1 : 1, batch[done]);
            throw;
        }
        finally
        {
            await ((Task)Task.WhenAll(sent)).ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing);
        }

        return done > 0;
    }

    private void Remove(Message message, bool isLost)
    {
        backlog.Remove(message, isLost);
        (suspect, closes) = (null, 0);
    }
}
