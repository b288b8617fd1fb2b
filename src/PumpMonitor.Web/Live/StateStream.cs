using Microsoft.AspNetCore.Http;
using PumpMonitor.Web.Api;

namespace PumpMonitor.Web.Live;

/// <summary>Server-sent events. Each is the whole state, so a slow reader skips some and misses nothing that still holds.</summary>
internal sealed class StateStream(LiveBoard board, StateJson state, TimeProvider time)
{
    public const int MaxStreams = 32;

    // The longest pause is the heartbeat by which a page knows that its connection is dead.
    private static readonly TimeSpan MinPause = TimeSpan.FromMilliseconds(200), LongestPause = TimeSpan.FromSeconds(1), Patience = TimeSpan.FromSeconds(10);

    private int open;

    public async Task ServeAsync(HttpContext context)
    {
        try
        {
            if (Interlocked.Increment(ref open) > MaxStreams)
            {
                throw new RefusedException(
                    StatusCodes.Status503ServiceUnavailable, $"{MaxStreams} streams are open already. Close a page that nobody watches.");
            }

            context.Response.ContentType = "text/event-stream";
            context.Response.Headers["X-Accel-Buffering"] = "no";
            while (true)
            {
                Moment moment = board.Now;
                await WriteAsync(context, [.. "event: state\ndata: "u8, .. state.Of(moment), .. "\n\n"u8]);
                await Task.Delay(MinPause, time, context.RequestAborted);
                await moment.Superseded.WaitAsync(LongestPause, time, context.RequestAborted).ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing);
            }
        }
        finally
        {
            Interlocked.Decrement(ref open);
        }
    }

    // A reader that has stalled loses its place to one that reads.
    private async Task WriteAsync(HttpContext context, byte[] message)
    {
        using CancellationTokenSource patience = new(Patience, time);
        using CancellationTokenRegistration giveUp = patience.Token.Register(context.Abort);
        await context.Response.Body.WriteAsync(message, context.RequestAborted);
    }
}
