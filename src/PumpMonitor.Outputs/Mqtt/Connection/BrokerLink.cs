using System.Buffers;
using System.Text;
using MQTTnet;
using MQTTnet.Adapter;
using MQTTnet.Diagnostics.Logger;
using MQTTnet.Exceptions;
using MQTTnet.Protocol;
using PumpMonitor.Stations.Text;

namespace PumpMonitor.Outputs.Mqtt.Connection;

/// <summary>The connection to the broker failed or ended. The message is a phrase that names the cause.</summary>
public sealed class LinkException(string cause, Exception? inner = null) : IOException(cause, inner)
{
    /// <summary>Whether the broker ended it, as opposed to falling silent.</summary>
    public bool WasClosed { get; init; }
}

/// <summary>Why a broker does not take a message.</summary>
/// <param name="IsOfMessage">Whether the fault is this one message's, so that trying it again is useless.</param>
public sealed record Refusal(string Cause, bool IsOfMessage);

/// <summary>What the broker publishes, at QoS 1, if the connection dies.</summary>
public sealed record Will(string Topic, byte[] Payload, bool IsRetained);

/// <summary>Gets a message on the client's own thread, and must return at once.</summary>
public delegate void MessageHandler(string topic, ReadOnlySequence<byte> payload, bool isRetained);

/// <summary>
/// One connection to a broker. MQTTnet waits without limit for an acknowledgement and reports refusals only in results, so every
/// call here has a deadline and every result is checked.
/// </summary>
public sealed class BrokerLink : IDisposable
{
    public static readonly TimeSpan CheckEvery = TimeSpan.FromSeconds(5);

    private const string ClosedByBroker = "the connection was closed";

    private const int MaxHeaderBytes = 16;

    // This is enough to fill a slow link, and little for a new alarm to wait behind.
    private const int MaxInFlight = 16;

    private static readonly TimeSpan Deadline = TimeSpan.FromSeconds(10);

    private readonly Transport transport = new();
    private readonly OwnKeepAlive keepAlive;
    private readonly MqttClient client;
    private readonly MqttSettings settings;
    private readonly TimeProvider time;
    private readonly ConnectOptions options;
    private readonly TaskCompletionSource<string> closed = new(TaskCreationOptions.RunContinuationsAsynchronously);
    private uint maxPacketBytes = uint.MaxValue;

    // When the latest packet that the broker has answered was sent.
    private long? heardAt;

    public BrokerLink(MqttSettings settings, Credentials credentials, TimeProvider time)
    {
        this.settings = settings;
        this.time = time;
        options = new ConnectOptions(settings, credentials);
        keepAlive = new OwnKeepAlive(transport);
        client = new MqttClient(keepAlive, MqttNetNullLogger.Instance);
    }

    public event MessageHandler? Received;

    /// <summary>Is raised before each call to the broker.</summary>
    public event Action? Calling;

    /// <summary>Ends, with the cause, when the connection does.</summary>
    public Task<string> Closed => closed.Task;

    /// <summary>How many messages may await their acknowledgement. MQTTnet does not enforce the broker's limit.</summary>
    public int Window { get; private set; } = 1;

    public async Task ConnectAsync(string clientId, Will? will, CancellationToken cancellation)
    {
        client.DisconnectedAsync += ended => Task.FromResult(closed.TrySetResult(
            ended.Reason == MqttClientDisconnectReason.SessionTakenOver ? "another client uses the same 'client_id'" : ClosedByBroker));
        client.ApplicationMessageReceivedAsync += received =>
        {
            Received?.Invoke(received.ApplicationMessage.Topic, received.ApplicationMessage.Payload, received.ApplicationMessage.Retain);
            return Task.CompletedTask;
        };

        MqttClientConnectResult result = await CallAsync(token => client.ConnectAsync(options.Build(clientId, will), token), cancellation);
        if (result.ResultCode != MqttClientConnectResultCode.Success)
        {
            throw new LinkException(Explain(result.ResultCode));
        }

        maxPacketBytes = result.MaximumPacketSize is > 0 and var max ? max : uint.MaxValue;
        Window = Math.Clamp((int?)result.ReceiveMaximum ?? MaxInFlight, 1, MaxInFlight);
    }

    /// <summary>Messages go out in the order of the calls, even when several are awaited at once.</summary>
    /// <returns>Null when the broker took it.</returns>
    public async Task<Refusal?> PublishAsync(string topic, byte[] payload, bool retain, bool confirm, CancellationToken cancellation)
    {
        // A broker closes the connection on a packet that is too large, and would do so at every retry.
        if (payload.Length + Encoding.UTF8.GetByteCount(topic) + MaxHeaderBytes > maxPacketBytes)
        {
            return new Refusal($"it takes packets of at most {maxPacketBytes} bytes", IsOfMessage: true);
        }

        MqttApplicationMessage message = new()
        {
            Topic = topic,
            PayloadSegment = payload,
            Retain = retain,
            QualityOfServiceLevel = confirm ? MqttQualityOfServiceLevel.AtLeastOnce : MqttQualityOfServiceLevel.AtMostOnce,
        };
        MqttClientPublishResult result = await CallAsync(token => client.PublishAsync(message, token), cancellation, isAnswered: confirm);
        return result.IsSuccess ? null : result.ReasonCode switch
        {
            MqttClientPublishReasonCode.NotAuthorized => new Refusal("its access rules forbid the topic", IsOfMessage: false),
            MqttClientPublishReasonCode.PayloadFormatInvalid => new Refusal("it finds the message invalid", IsOfMessage: true),
            var other => new Refusal($"it answers {other}", IsOfMessage: false),
        };
    }

    /// <summary>While more is to follow at once, unconfirmed messages wait to leave with it. Call it with false before the last.</summary>
    public void ExpectMore(bool isMoreToFollow) => transport.Channel?.IsGathering = isMoreToFollow;

    /// <param name="tellsRetained">Marks a message that was published as retained even when it arrives live. Only MQTT 5 can.</param>
    /// <returns>Whether the broker allowed it.</returns>
    public async Task<bool> SubscribeAsync(string filter, bool tellsRetained, CancellationToken cancellation)
    {
        MqttClientSubscribeOptions subscription = new MqttClientSubscribeOptionsBuilder()
            .WithTopicFilter(filter, MqttQualityOfServiceLevel.AtLeastOnce, noLocal: settings.UsesMqtt5, retainAsPublished: tellsRetained && settings.UsesMqtt5)
            .Build();
        MqttClientSubscribeResult result = await CallAsync(token => client.SubscribeAsync(subscription, token), cancellation);
        return result.Items.All(item => item.ResultCode <= MqttClientSubscribeResultCode.GrantedQoS2);
    }

    public Task UnsubscribeAsync(string filter, CancellationToken cancellation) => CallAsync(token => client.UnsubscribeAsync(filter, token), cancellation);

    /// <summary>Throws if the connection has ended, and pings a quiet broker. Call it every <see cref="CheckEvery"/>, since nothing else pings.</summary>
    public async Task CheckAsync(CancellationToken cancellation)
    {
        if (Closed.IsCompleted)
        {
            throw new LinkException(await Closed) { WasClosed = true };
        }

        if (time.GetElapsedTime(heardAt!.Value) > keepAlive.Period / 2)
        {
            await PingAsync(cancellation);
        }
    }

    /// <summary>Its answer shows that the broker has read all that was sent before it.</summary>
    public Task PingAsync(CancellationToken cancellation) => CallAsync(token => Done(client.PingAsync(token)), cancellation);

    /// <param name="withWill">Asks the broker to publish the will all the same. Only MQTT 5 can.</param>
    public Task DisconnectAsync(CancellationToken cancellation, bool withWill = false)
    {
        MqttClientDisconnectOptions disconnect = new();
        if (withWill && settings.UsesMqtt5)
        {
            disconnect.Reason = MqttClientDisconnectOptionsReason.DisconnectWithWillMessage;
        }

        return CallAsync(token => Done(client.DisconnectAsync(disconnect, token)), cancellation);
    }

    public void Dispose() => client.Dispose();

    private static string Explain(MqttClientConnectResultCode refusal) => refusal switch
    {
        MqttClientConnectResultCode.NotAuthorized or MqttClientConnectResultCode.BadUserNameOrPassword =>
            "it refused the login; check the 'username' and the password",
        MqttClientConnectResultCode.UnsupportedProtocolVersion => "it does not speak this version of MQTT; try another 'protocol'",
        _ => $"it refused the connection ({refusal})",
    };

    private static async Task<bool> Done(Task task)
    {
        await task;
        return true;
    }

    private async Task<T> CallAsync<T>(Func<CancellationToken, Task<T>> call, CancellationToken cancellation, bool isAnswered = true)
    {
        Calling?.Invoke();
        using CancellationTokenSource deadline = new(Deadline, time);
        using CancellationTokenSource either = CancellationTokenSource.CreateLinkedTokenSource(deadline.Token, cancellation);
        try
        {
            long sentAt = time.GetTimestamp();
            T result = await call(either.Token).WaitAsync(either.Token);
            if (isAnswered)
            {
                heardAt = sentAt;
            }

            return result;
        }
        catch (Exception failure) when (failure is not OutOfMemoryException)
        {
            cancellation.ThrowIfCancellationRequested();
            bool isSilent = deadline.IsCancellationRequested;
            string cause = isSilent ? $"it did not answer within {Deadline.TotalSeconds} s" : Explain(failure);
            throw new LinkException(options.CertificateFault ?? cause, failure) { WasClosed = !isSilent };
        }
    }

    private string Explain(Exception failure)
    {
        bool isBeforeLogin = heardAt is null;
        return failure switch
        {
            _ when isBeforeLogin && options.HasSeenCertificate =>
                "it closed the connection before the login; it may want a client certificate, or another one",
            MqttConnectingFailedException when isBeforeLogin =>
                "it closed the connection before the login; check the address's scheme and port, and 'protocol'",
            MqttClientNotConnectedException or MqttClientDisconnectedException => Closed.IsCompleted ? Closed.Result : ClosedByBroker,
            _ => Words.Printable(failure.GetBaseException().Message).TrimEnd('.'),
        };
    }
}
