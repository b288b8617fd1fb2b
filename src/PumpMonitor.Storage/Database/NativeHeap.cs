using System.Runtime.InteropServices;

namespace PumpMonitor.Storage.Database;

/// <summary>The C library's heap, which zlib and SQLite use. Left alone, glibc keeps megabytes of their freed buffers for each thread.</summary>
public static partial class NativeHeap
{
    private const int MinMappedSize = -3, MaxArenas = -8;

    /// <summary>Call it at the start of the program, before other threads allocate.</summary>
    public static void KeepSmall()
    {
        if (OperatingSystem.IsLinux() && NativeLibrary.TryGetExport(NativeLibrary.GetMainProgramHandle(), "mallopt", out _))
        {
            // Setting the size, even to its default, keeps it from rising.
            _ = SetOption(MinMappedSize, 128 * 1024);
            _ = SetOption(MaxArenas, 1);
        }
    }

    [LibraryImport("libc", EntryPoint = "mallopt")]
    private static partial int SetOption(int option, int value);
}
