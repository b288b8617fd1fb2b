using System.Net.Sockets;
using Microsoft.Extensions.Logging;
using PumpMonitor.Storage.Folder;

namespace PumpMonitor.Service;

/// <summary>Keeps the socket open through which commands such as <c>acknowledge</c> reach the service.</summary>
internal sealed partial class ControlServer(DataFolder folder, ServiceRequests requests, TimeProvider time, ILogger<ControlServer> logger)
{
    private static readonly TimeSpan RetryEvery = TimeSpan.FromSeconds(10);

    public async Task RunAsync(CancellationToken stopping)
    {
        bool hasWarned = false;
        while (!stopping.IsCancellationRequested)
        {
            try
            {
                await new ControlSocket(folder).ServeAsync(requests.AnswerAsync, stopping);
            }
            catch (Exception failure) when (failure is IOException or UnauthorizedAccessException or SocketException)
            {
                if (!hasWarned)
                {
                    hasWarned = true;
                    LogNoSocket();
                }

                await Task.Delay(RetryEvery, time, stopping);
            }
        }
    }

    [LoggerMessage(LogLevel.Warning, "Commands such as 'acknowledge' cannot reach this service until its data folder is writable.")]
    private partial void LogNoSocket();
}
