using PumpMonitor.Outputs.Mqtt.Connection;
using PumpMonitor.Storage.Outbox;

namespace PumpMonitor.Outputs.Mqtt.Publishing;

/// <summary>Sends the messages of one cursor to one topic, in order. The cursor moves on when the broker accepts a message, or can never do so.</summary>
/// <param name="mayDropSuspect">Whether a message may be given up on suspicion alone. An alarm event may not.</param>
internal sealed class BacklogSender(OutboxCursor cursor, string topic, Refusals refusals, bool mayDropSuspect)
{
    // An MQTT 3.1.1 broker has no way to refuse a message but to close the connection, each time. A poor link looks the same,
    // so only a message that is clearly larger than the next is taken to be the cause.
    private const int MaxClosesAtOneMessage = 5;
    private const double ClearlyLarger = 1.25;

    // The message that was being sent when the connection last closed, and how often that has happened to it.
    private Message? suspect;
    private int closes;

    public OutboxCursor Cursor => cursor;

    /// <summary>This is true also while a message is still on its way to the disk, and so cannot be sent yet.</summary>
    public bool HasMoreToCome => cursor.Waiting > 0 && !refusals.IsPaused(topic);

    /// <returns>Whether the cursor has moved.</returns>
    public async Task<bool> SendSomeAsync(BrokerLink link, CancellationToken abort)
    {
        if (refusals.IsPaused(topic))
        {
            return false;
        }

        // After a close, messages go one at a time, so that the next close points at one of them.
        Message[] batch = cursor.Peek(closes > 0 ? 1 : link.Window);
        if (batch is [var first] && first == suspect && closes >= MaxClosesAtOneMessage)
        {
            return DropOrPause(first);
        }

        return await SendAsync(link, batch, abort) > 0;
    }

    /// <returns>Whether the message was dropped.</returns>
    private bool DropOrPause(Message message)
    {
        if (mayDropSuspect && cursor.Peek(2) is [_, var next] && message.Payload.Length > ClearlyLarger * next.Payload.Length)
        {
            Remove(message, isLost: true);
            return true;
        }

        // It gets one more try after the pause.
        closes--;
        refusals.Record(topic, new Refusal("the connection closes at each try, so the link is poor or the messages are too large", IsOfMessage: false));
        return false;
    }

    /// <returns>How many of the messages are done with.</returns>
    private async Task<int> SendAsync(BrokerLink link, Message[] batch, CancellationToken abort)
    {
        Task<Refusal?>[] answers = [.. batch.Select(message => link.PublishAsync(topic, message.Payload, retain: false, confirm: true, abort))];
        int done = 0;
        try
        {
            for (; done < batch.Length; done++)
            {
                Refusal? refusal = await answers[done];
                bool isLost = refusal is { IsOfMessage: true };
                if (!isLost && !refusals.Record(topic, refusal))
                {
                    break;
                }

                Remove(batch[done], isLost);
            }
        }
        catch (LinkException failure) when (failure.WasClosed)
        {
            closes = batch[done] == suspect ? closes + 1 : 1;
            suspect = batch[done];
            throw;
        }
        finally
        {
            Task allAnswered = Task.WhenAll(answers);
            await allAnswered.ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing);
        }

        return done;
    }

    private void Remove(Message message, bool isLost)
    {
        cursor.Remove(message, isLost);
        suspect = null;
        closes = 0;
    }
}
