using Microsoft.Extensions.Logging;

namespace PumpMonitor.Outputs.Mqtt.Connection;

/// <summary>The one loop that owns a connection: connect, serve, back off. MQTTnet does not reconnect by itself.</summary>
/// <param name="will">Is asked anew for each attempt.</param>
/// <param name="purpose">For the log, as in "publishing a/b/#".</param>
/// <param name="health">Is told of the connection, and kept alive by every call to the broker. Null for a connection that is not an output's.</param>
internal sealed partial class Reconnector(
    MqttSettings settings, string clientId, Func<Will>? will, string purpose, OutputHealth? health, TimeProvider time, ILogger logger)
{
    private static readonly TimeSpan FirstRetryDelay = TimeSpan.FromSeconds(0.25);
    private static readonly TimeSpan MaxRetryDelay = TimeSpan.FromSeconds(10);
    private static readonly TimeSpan LastingConnection = TimeSpan.FromSeconds(30);

    // A link that comes and goes for weeks must not fill the card with its log.
    private static readonly TimeSpan RepeatWarningAfter = TimeSpan.FromMinutes(10);

    private readonly Credentials credentials = new(settings);
    private readonly Dictionary<string, long> warnedAt = [];
    private string? loggedTrouble;
    private bool logSaysConnected;

    /// <param name="serve">Returns when it is stopped, and throws when the link fails.</param>
    public async Task RunAsync(Func<BrokerLink, Task> serve, CancellationToken stopping)
    {
        TimeSpan retryDelay = FirstRetryDelay;
        while (!stopping.IsCancellationRequested)
        {
            long startedAt = time.GetTimestamp();
            try
            {
                using BrokerLink link = new(settings, credentials, time);
                link.Calling += () => health?.KeepAlive();
                await link.ConnectAsync(clientId, will?.Invoke(), stopping);
                OnConnected();
                await serve(link);
            }
            catch (LinkException failure)
            {
                OnFailed(failure.Message);

                // Only a connection that lasted resets the back-off, so that two clients with one id do not fight at full speed.
                if (time.GetElapsedTime(startedAt) > LastingConnection)
                {
                    retryDelay = FirstRetryDelay;
                }

                // The random part keeps a fleet from coming back all at once.
                TimeSpan delay = retryDelay * (0.75 + (0.25 * Random.Shared.NextDouble()));
                LogRetrying(clientId, failure.Message, delay.TotalSeconds);
                await Task.Delay(delay, time, stopping).ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing);
            }
            catch (OperationCanceledException) when (stopping.IsCancellationRequested)
            {
                return;
            }

            retryDelay = 2 * retryDelay < MaxRetryDelay ? 2 * retryDelay : MaxRetryDelay;
        }
    }

    private void OnConnected()
    {
        health?.SetConnection(trouble: null);
        if (!logSaysConnected)
        {
            logSaysConnected = true;
            loggedTrouble = null;
            LogConnected(settings.Broker, purpose);
        }
    }

    private void OnFailed(string trouble)
    {
        health?.SetConnection(trouble);
        bool wasLoggedLately = warnedAt.TryGetValue(trouble, out long at) && time.GetElapsedTime(at) < RepeatWarningAfter;
        if (trouble != loggedTrouble && !wasLoggedLately)
        {
            logSaysConnected = false;
            loggedTrouble = trouble;
            warnedAt[trouble] = time.GetTimestamp();
            LogFailed(settings.Broker, trouble);
        }
    }

    [LoggerMessage(LogLevel.Information, "Connected to {Broker}, {Purpose}")]
    private partial void LogConnected(BrokerAddress broker, string purpose);

    [LoggerMessage(LogLevel.Warning, "No connection to {Broker}: {Cause}. Monitoring goes on, and so do the attempts.")]
    private partial void LogFailed(BrokerAddress broker, string cause);

    [LoggerMessage(LogLevel.Debug, "The MQTT client {ClientId} has no connection ({Cause}), and tries again in {Seconds:0.#} s.")]
    private partial void LogRetrying(string clientId, string cause, double seconds);
}
