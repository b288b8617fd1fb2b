using System.Collections.Concurrent;
using Microsoft.Extensions.Logging;

namespace PumpMonitor.Tests.Support;

/// <summary>Keeps what was logged at the service's default level.</summary>
internal sealed class KeptLog : ILogger
{
    public ConcurrentQueue<string> Lines { get; } = [];

    public bool Has(string part) => Lines.Any(line => line.Contains(part, StringComparison.Ordinal));

    public ILogger<T> For<T>() => new Logger<T>(new LoggerFactory([AsProvider()]));

    public ILoggerProvider AsProvider() => new Provider(this);

    public void Log<TState>(LogLevel logLevel, EventId eventId, TState state, Exception? exception, Func<TState, Exception?, string> formatter) =>
        Lines.Enqueue(exception is null ? formatter(state, exception) : $"{formatter(state, exception)} {exception}");

    public bool IsEnabled(LogLevel logLevel) => logLevel >= LogLevel.Information;

    public IDisposable? BeginScope<TState>(TState state)
        where TState : notnull => null;

    private sealed class Provider(KeptLog log) : ILoggerProvider
    {
        public ILogger CreateLogger(string categoryName) => log;

        public void Dispose()
        {
            // The lines stay for the test to read.
        }
    }
}
