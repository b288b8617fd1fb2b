using Microsoft.Extensions.Logging;

namespace PumpMonitor.Outputs.Mqtt.Connection;

/// <summary>The one loop that owns a connection: connect, serve, back off. MQTTnet does not reconnect by itself.</summary>
/// <param name="will">Asked anew for each attempt.</param>
/// <param name="purpose">For the log, as in "publishing a/b/#".</param>
internal sealed partial class Reconnector(MqttSettings settings, string clientId, Func<Will>? will, string purpose, TimeProvider time, ILogger logger)
{
    private static readonly TimeSpan LongestRetry = TimeSpan.FromSeconds(10);
    private static readonly TimeSpan LastingConnection = TimeSpan.FromSeconds(30);
    private static readonly TimeSpan BetweenRepeats = TimeSpan.FromMinutes(10);

    private readonly Credentials credentials = new(settings);
    private readonly Dictionary<string, long> causesLoggedAt = [];

    // What the log last said: null for a connection.
    private string? loggedTrouble = "";

    /// <summary>Why there is no connection now; null while there is one, and before the first attempt.</summary>
    public string? Trouble { get; private set; }

    public bool IsConnected { get; private set; }

    /// <param name="serve">Returns when told to finish, and throws when the link fails.</param>
    public async Task RunAsync(Func<BrokerLink, Task> serve, CancellationToken finish)
    {
        for (int failures = 0; !finish.IsCancellationRequested; failures++)
        {
            long startedAt = time.GetTimestamp();
            try
            {
                using BrokerLink link = new(settings, credentials, time);
                await link.ConnectAsync(clientId, will?.Invoke(), finish);
                Note(trouble: null);
                await serve(link);
            }
            catch (LinkException failure)
            {
                Note(failure.Message);

                // Only a connection that lasted resets the back-off, so that two clients with one id do not fight at full speed.
                failures = time.GetElapsedTime(startedAt) > LastingConnection ? 0 : Math.Min(failures, 10);
                double seconds = Math.Min(LongestRetry.TotalSeconds, 0.25 * Math.Pow(2, failures)) * (0.75 + (0.25 * Random.Shared.NextDouble()));
                await Task.Delay(TimeSpan.FromSeconds(seconds), time, finish).ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing);
            }
            catch (OperationCanceledException) when (finish.IsCancellationRequested)
            {
                return;
            }
        }
    }

    // A link that comes and goes for weeks must not fill the card with its log.
    private void Note(string? trouble)
    {
        (Trouble, IsConnected) = (trouble, trouble is null);
        if (trouble == loggedTrouble || (trouble is not null && causesLoggedAt.TryGetValue(trouble, out long at) && time.GetElapsedTime(at) < BetweenRepeats))
        {
            return;
        }

        loggedTrouble = trouble;
        if (trouble is null)
        {
            LogConnected(settings.Broker, purpose);
            return;
        }

        causesLoggedAt[trouble] = time.GetTimestamp();
        LogFailed(settings.Broker, trouble);
    }

    [LoggerMessage(LogLevel.Information, "Connected to {Broker}, {Purpose}")]
    private partial void LogConnected(BrokerAddress broker, string purpose);

    [LoggerMessage(LogLevel.Warning, "No connection to {Broker}: {Cause}. Monitoring goes on, and so do the attempts.")]
    private partial void LogFailed(BrokerAddress broker, string cause);
}
