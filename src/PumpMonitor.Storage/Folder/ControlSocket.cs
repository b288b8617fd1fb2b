using System.Net.Sockets;
using System.Text;
using System.Text.Json;

namespace PumpMonitor.Storage.Folder;

/// <summary>
/// How commands reach the running service: a socket in its data folder, so that file permissions say who may.
/// Each connection carries one JSON request and one JSON reply.
/// </summary>
public sealed class ControlSocket(DataFolder folder)
{
    private const string Name = "control.sock";
    private const int MaxRequestBytes = 4096;
    private const int MaxReplyBytes = 16 << 20;
    private const int MaxAddressBytes = 100;

    private static readonly TimeSpan Deadline = TimeSpan.FromSeconds(10);

    /// <summary>The caller must have claimed the folder. Requests are answered one at a time. It returns if its socket is deleted.</summary>
    public async Task ServeAsync(Func<JsonElement, Task<byte[]>> answer, CancellationToken stopping)
    {
        using Socket listener = new(AddressFamily.Unix, SocketType.Stream, ProtocolType.Unspecified);
        string path = Path.Combine(folder.Path, Name);
        File.Delete(path);
        WithEndPoint(listener.Bind);
        listener.Listen();
        while (File.Exists(path))
        {
            using Socket? client = await AcceptSoonAsync(listener, stopping);
            if (client is null)
            {
                continue;
            }

            using CancellationTokenSource deadline = CancellationTokenSource.CreateLinkedTokenSource(stopping);
            deadline.CancelAfter(Deadline / 5);
            try
            {
                using JsonDocument request = JsonDocument.Parse(await ReadAllAsync(client, MaxRequestBytes, deadline.Token));

                // An answer may wait for the disk, and what was done must be told even if the service is stopping. So it has its own deadline.
                byte[] reply = await answer(request.RootElement);
                using CancellationTokenSource replyDeadline = new(Deadline / 5);
                await using NetworkStream stream = new(client);
                await stream.WriteAsync(reply, replyDeadline.Token);
            }
            catch (Exception failure) when (failure is JsonException or IOException or SocketException or OperationCanceledException)
            {
                // A client that breaks off or talks nonsense gets no answer, and must not end the service.
            }
        }
    }

    /// <returns>Null when no service runs on the folder.</returns>
    public async Task<JsonDocument?> AskAsync(byte[] request, CancellationToken stopping)
    {
        using Socket service = new(AddressFamily.Unix, SocketType.Stream, ProtocolType.Unspecified);
        using CancellationTokenSource deadline = CancellationTokenSource.CreateLinkedTokenSource(stopping);
        deadline.CancelAfter(Deadline);
        try
        {
            WithEndPoint(service.Connect);
            await service.SendAsync(request, deadline.Token);
            service.Shutdown(SocketShutdown.Send);
            return JsonDocument.Parse(await ReadAllAsync(service, MaxReplyBytes, deadline.Token));
        }
        catch (SocketException refused) when (refused.SocketErrorCode is SocketError.ConnectionRefused or SocketError.AddressNotAvailable)
        {
            return null;
        }
        catch (Exception failure) when (failure is SocketException or JsonException
            || (failure is OperationCanceledException && !stopping.IsCancellationRequested))
        {
            throw new IOException(failure is SocketException { SocketErrorCode: SocketError.AccessDenied }
                ? $"This user may not command the service on {folder.Path}. Run the command as the service's user."
                : $"The service on {folder.Path} does not answer.");
        }
    }

    private static async Task<Socket?> AcceptSoonAsync(Socket listener, CancellationToken stopping)
    {
        using CancellationTokenSource deadline = CancellationTokenSource.CreateLinkedTokenSource(stopping);
        deadline.CancelAfter(Deadline);
        try
        {
            return await listener.AcceptAsync(deadline.Token);
        }
        catch (OperationCanceledException) when (!stopping.IsCancellationRequested)
        {
            return null;
        }
    }

    private static async Task<byte[]> ReadAllAsync(Socket socket, int maxBytes, CancellationToken deadline)
    {
        using MemoryStream all = new();
        byte[] buffer = new byte[4096];
        while (await socket.ReceiveAsync(buffer, deadline) is > 0 and var count)
        {
            if (all.Length + count > maxBytes)
            {
                throw new IOException("The message is too long.");
            }

            all.Write(buffer, 0, count);
        }

        return all.ToArray();
    }

    // A socket's address holds about 100 bytes, so a deep folder is reached through a short link.
    private void WithEndPoint(Action<UnixDomainSocketEndPoint> use)
    {
        string path = Path.Combine(folder.Path, Name);
        if (Encoding.UTF8.GetByteCount(path) <= MaxAddressBytes)
        {
            use(new UnixDomainSocketEndPoint(path));
            return;
        }

        DirectoryInfo shortcut = Directory.CreateTempSubdirectory("pm");
        try
        {
            FileSystemInfo link = Directory.CreateSymbolicLink(Path.Combine(shortcut.FullName, "d"), folder.Path);
            use(new UnixDomainSocketEndPoint(Path.Combine(link.FullName, Name)));
        }
        finally
        {
            // This removes the link, and does not follow it.
            shortcut.Delete(recursive: true);
        }
    }
}
