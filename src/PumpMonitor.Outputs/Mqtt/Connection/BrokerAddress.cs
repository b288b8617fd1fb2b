using PumpMonitor.Hydraulics;

namespace PumpMonitor.Outputs.Mqtt.Connection;

/// <summary>Where a broker listens.</summary>
/// <param name="WebSocketPath">Null for plain MQTT.</param>
public sealed record BrokerAddress(string Host, int Port, bool UsesTls, string? WebSocketPath = null)
{
    public const int PlainPort = 1883;
    public const int TlsPort = 8883;

    /// <summary>The reason for a failure is whole sentences. It never repeats the text, which may hold a password.</summary>
    public static Result<BrokerAddress> Parse(string text)
    {
        if (text.AsSpan().ContainsAny('@', '?'))
        {
            return Result.None<BrokerAddress>("A broker's address must not hold a login or a query. Use 'username' and 'password_file' under 'mqtt'.");
        }

        _ = Uri.TryCreate(text.Contains("://", StringComparison.Ordinal) ? text : $"mqtt://{text}", UriKind.Absolute, out Uri? url);
        return (url is { Host.Length: > 0, Port: not 0 } ? url : null) switch
        {
            { Scheme: "mqtt" or "tcp", AbsolutePath: "/" } plain => new BrokerAddress(plain.IdnHost, plain.Port > 0 ? plain.Port : PlainPort, UsesTls: false),
            { Scheme: "mqtts" or "ssl", AbsolutePath: "/" } secure => new BrokerAddress(secure.IdnHost, secure.Port > 0 ? secure.Port : TlsPort, UsesTls: true),
            { Scheme: "ws" or "wss" } socket => new BrokerAddress(socket.IdnHost, socket.Port, socket.Scheme == "wss", socket.AbsolutePath),
            _ => Result.None<BrokerAddress>(
                "This is not a broker's address. Write mqtt://HOST:PORT, mqtts://HOST:PORT for TLS, or ws:// or wss:// with a path."),
        };
    }

    public override string ToString() =>
        $"{(WebSocketPath is null ? "mqtt" : "ws")}{(UsesTls ? "s" : "")}://{(Host.Contains(':') ? $"[{Host}]" : Host)}:{Port}{WebSocketPath}";
}
