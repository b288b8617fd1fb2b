using System.Net.Sockets;
using System.Security.Authentication;

namespace PumpMonitor.Outputs.Notifications.Channels;

/// <summary>Says why a server was not reached. An exception's own text is never used, since it may hold the address.</summary>
internal static class ConnectionFailure
{
    public static Delivery Of(Exception? exception) => exception switch
    {
        null => Delivery.Failed("The connection broke, or the server speaks another protocol. Check the address and its port."),
        AuthenticationException => Delivery.Failed(
            "There is no secure connection: the server has no TLS on this port, or its certificate is not trusted. Check the address and the clock."),
        SocketException { SocketErrorCode: SocketError.HostNotFound or SocketError.TryAgain or SocketError.NoData } =>
            Delivery.Failed("The server's name was not found. Check its spelling, and the network."),
        SocketException { SocketErrorCode: SocketError.ConnectionRefused } =>
            Delivery.Failed("Nothing listens at that address. Check the port, and that the server is running."),
        SocketException => Delivery.Failed("The server cannot be reached. Check the network."),
        _ => Of(exception.InnerException),
    };
}
