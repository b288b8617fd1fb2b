using System.Collections.Concurrent;
using System.Diagnostics;

namespace PumpMonitor.Tests.Support;

/// <summary>A process that a test started, and that ends with it.</summary>
internal sealed class Child : IDisposable
{
    private readonly Process process;
    private readonly ConcurrentQueue<string> lines = [];

    public Child(string program, params string[] arguments)
    {
        process = new Process { StartInfo = new ProcessStartInfo(program, arguments) { RedirectStandardOutput = true, RedirectStandardError = true } };
        process.OutputDataReceived += (_, line) => lines.Enqueue(line.Data ?? "");
        process.ErrorDataReceived += (_, line) => lines.Enqueue(line.Data ?? "");
        process.Start();
        process.BeginOutputReadLine();
        process.BeginErrorReadLine();
    }

    /// <summary>Standard output and error so far.</summary>
    public string Printed => string.Join('\n', lines);

    public int Id => process.Id;

    public long PeakMemory => process.PeakWorkingSet64;

    /// <summary>The shell only makes a write past a size limit fail, where it would otherwise kill the process.</summary>
    public static Child PumpMonitor(params string[] arguments) => PumpMonitorAfter("trap '' XFSZ", arguments);

    /// <summary>Starts the program from a shell that runs this command first.</summary>
    public static Child PumpMonitorAfter(string command, string[] arguments) => new(
        Needs.Program("sh", "dash"),
        ["-c", $"{command}; exec \"$@\"", "sh", Environment.GetEnvironmentVariable("DOTNET_HOST_PATH") ?? "dotnet",
            Path.Combine(AppContext.BaseDirectory, "pumpmonitor.dll"), .. arguments]);

    public async Task<int> ExitCodeAsync()
    {
        await process.WaitForExitAsync(TestContext.Current.CancellationToken).WaitAsync(TimeSpan.FromMinutes(2));
        return process.ExitCode;
    }

    /// <param name="signal">As in "TERM".</param>
    public async Task SignalAsync(string signal)
    {
        using Child kill = new(Needs.Program("sh", "dash"), "-c", $"kill -{signal} {process.Id}");
        Assert.Equal(0, await kill.ExitCodeAsync());
    }

    public void Dispose()
    {
        process.Kill();
        process.WaitForExit();
        process.Dispose();
    }
}
