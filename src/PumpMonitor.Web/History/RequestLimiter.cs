using Microsoft.AspNetCore.Http;
using PumpMonitor.Web.Api;

namespace PumpMonitor.Web.History;

/// <summary>Runs blocking work one piece at a time, on a thread of its own, so that history can take neither the pool nor every core.</summary>
/// <param name="maxInLine">Counts the one that runs.</param>
internal sealed class RequestLimiter(int maxInLine)
{
    private readonly Lock gate = new();
    private Task last = Task.CompletedTask;
    private int inLine;

    public async Task<T> TakeAsync<T>(Func<T> work, CancellationToken stopping)
    {
        try
        {
            if (Interlocked.Increment(ref inLine) > maxInLine)
            {
                throw new RefusedException(StatusCodes.Status503ServiceUnavailable, "The station is busy reading history for others. Try again shortly.");
            }

            Task<T> turn;
            lock (gate)
            {
                last = turn = last.ContinueWith(
                    _ => work(), stopping, TaskContinuationOptions.LongRunning | TaskContinuationOptions.LazyCancellation, TaskScheduler.Default);
            }

            return await turn;
        }
        finally
        {
            Interlocked.Decrement(ref inLine);
        }
    }
}
