using Microsoft.Extensions.Logging;

namespace PumpMonitor.Service;

/// <summary>
/// Writes the log from a queue, on a thread of its own, so that a stalled terminal or journal cannot delay sampling.
/// When the queue is full, the oldest entries are dropped and counted.
/// </summary>
internal sealed class QueuedLoggerProvider : ILoggerProvider
{
    private const int MaxWaiting = 1000;

    private static readonly TimeSpan TimeToFlush = TimeSpan.FromSeconds(1);

    private readonly TextWriter writer;
    private readonly bool isJournal;
    private readonly TimeProvider time;
    private readonly Thread thread;
    private readonly object gate = new();
    private readonly Queue<string> waiting = [];
    private long dropped;
    private bool isDisposed;

    /// <param name="isJournal">Whether systemd's journal reads the lines. Each then starts with its priority, in place of the time.</param>
    public QueuedLoggerProvider(TextWriter writer, bool isJournal, TimeProvider time)
    {
        this.writer = writer;
        this.isJournal = isJournal;
        this.time = time;
        thread = new Thread(WriteAll) { Name = "log", IsBackground = true };
        thread.Start();
    }

    public ILogger CreateLogger(string categoryName) => new Logger(this);

    /// <summary>Writes what waits. A writer that has stalled is left behind.</summary>
    public void Dispose()
    {
        lock (gate)
        {
            isDisposed = true;
            Monitor.Pulse(gate);
        }

        thread.Join(TimeToFlush);
    }

    private string Format(LogLevel level, string message)
    {
        (int priority, string label) = level switch
        {
            LogLevel.Critical => (2, "error: "),
            LogLevel.Error => (3, "error: "),
            LogLevel.Warning => (4, "warning: "),
            LogLevel.Information => (6, ""),
            _ => (7, "debug: "),
        };

        // The journal takes each line as an entry of its own, with the syslog priority that it starts with.
        return isJournal
            ? $"<{priority}>{label}{message.ReplaceLineEndings($"\n<{priority}>")}"
            : $"{time.GetUtcNow():yyyy-MM-dd'T'HH:mm:ss'Z'} {label}{message}";
    }

    private void Enqueue(LogLevel level, string message)
    {
        string entry = Format(level, message);
        lock (gate)
        {
            if (waiting.Count == MaxWaiting)
            {
                waiting.Dequeue();
                dropped++;
            }

            waiting.Enqueue(entry);
            Monitor.Pulse(gate);
        }
    }

    private void WriteAll()
    {
        while (WaitForEntry() is { } entry)
        {
            try
            {
                writer.WriteLine(entry);
            }
            catch (Exception failure) when (failure is IOException or UnauthorizedAccessException or ObjectDisposedException)
            {
                // A log that cannot be written is no reason to stop monitoring.
            }
        }
    }

    /// <returns>Null when the provider is disposed and nothing waits.</returns>
    private string? WaitForEntry()
    {
        lock (gate)
        {
            while (waiting.Count == 0 && !isDisposed)
            {
                Monitor.Wait(gate);
            }

            if (dropped > 0)
            {
                string note = Format(LogLevel.Warning, $"{dropped} log entries were dropped, since the log was not read in time.");
                dropped = 0;
                return note;
            }

            return waiting.TryDequeue(out string? entry) ? entry : null;
        }
    }

    private sealed class Logger(QueuedLoggerProvider provider) : ILogger
    {
        // The host's filters decide by level.
        public bool IsEnabled(LogLevel logLevel) => logLevel != LogLevel.None;

        public void Log<TState>(LogLevel logLevel, EventId eventId, TState state, Exception? exception, Func<TState, Exception?, string> formatter)
        {
            string message = formatter(state, exception);
            provider.Enqueue(logLevel, exception is null ? message : $"{message}\n{exception}");
        }

        public IDisposable? BeginScope<TState>(TState state)
            where TState : notnull => null;
    }
}
