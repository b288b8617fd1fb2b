using System.Runtime.InteropServices;
using Microsoft.Win32.SafeHandles;
using PumpMonitor.Sensors.Buses;

namespace PumpMonitor.Sensors.Gpio;

/// <summary>The system calls that .NET does not offer.</summary>
internal static partial class Libc
{
    private const int Interrupted = 4;
    private const short Readable = 1;

    public static void Control(SafeFileHandle file, uint request, Span<byte> argument)
    {
        if (Ioctl(file, request, argument) < 0)
        {
            throw Failure();
        }
    }

    /// <returns>The number of bytes; 0 when none are waiting.</returns>
    public static int ReadWaiting(SafeFileHandle file, Span<byte> buffer)
    {
        PollRequest request = new() { Descriptor = (int)file.DangerousGetHandle(), Wanted = Readable };
        int ready = Poll(ref request, 1, 0);
        nint count = ready > 0 ? Read(file, buffer, (nuint)buffer.Length) : ready;
        if (count < 0 && Marshal.GetLastPInvokeError() != Interrupted)
        {
            throw Failure();
        }

        return Math.Max(0, (int)count);
    }

    private static ErrnoException Failure()
    {
        int errno = Marshal.GetLastPInvokeError();
        return new ErrnoException(errno, $"Error {errno} ({Marshal.GetPInvokeErrorMessage(errno)}) on a GPIO line.");
    }

    [LibraryImport("libc", EntryPoint = "ioctl", SetLastError = true)]
    private static partial int Ioctl(SafeFileHandle file, nuint request, Span<byte> argument);

    [LibraryImport("libc", EntryPoint = "poll", SetLastError = true)]
    private static partial int Poll(ref PollRequest request, nuint count, int milliseconds);

    [LibraryImport("libc", EntryPoint = "read", SetLastError = true)]
    private static partial nint Read(SafeFileHandle file, Span<byte> buffer, nuint length);

    [StructLayout(LayoutKind.Sequential)]
    private struct PollRequest
    {
        public int Descriptor;
        public short Wanted;
        public short Found;
    }
}
