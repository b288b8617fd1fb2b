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

        string withScheme = text.Contains("://", StringComparison.Ordinal) ? text : $"mqtt://{text}";
        _ = Uri.TryCreate(withScheme, UriKind.Absolute, out Uri? url);
        return url switch
        {
            null or { Host.Length: 0 } or { Port: 0 } => NotAnAddress(),
            { Scheme: "mqtt" or "tcp", AbsolutePath: "/" } => new BrokerAddress(url.IdnHost, PortOf(url, PlainPort), UsesTls: false),
            { Scheme: "mqtts" or "ssl", AbsolutePath: "/" } => new BrokerAddress(url.IdnHost, PortOf(url, TlsPort), UsesTls: true),
            { Scheme: "ws" or "wss" } => new BrokerAddress(url.IdnHost, url.Port, UsesTls: url.Scheme == "wss", url.AbsolutePath),
            _ => NotAnAddress(),
        };
    }

    public override string ToString()
    {
        string scheme = WebSocketPath is null ? "mqtt" : "ws";
        string secure = UsesTls ? "s" : "";
        string host = Host.Contains(':') ? $"[{Host}]" : Host;
        return $"{scheme}{secure}://{host}:{Port}{WebSocketPath}";
    }

    private static int PortOf(Uri url, int defaultPort) => url.Port > 0 ? url.Port : defaultPort;

    private static Result<BrokerAddress> NotAnAddress() =>
        Result.None<BrokerAddress>("This is not a broker's address. Write mqtt://HOST:PORT, mqtts://HOST:PORT for TLS, or ws:// or wss:// with a path.");
}
