using Microsoft.Extensions.Logging;
using PumpMonitor.Engine;
using PumpMonitor.Engine.Alarms;
using PumpMonitor.Engine.Frames;

namespace PumpMonitor.Outputs.Running;

/// <summary>
/// Keeps one output running. It watches the output's thread, and when that fails or stalls it raises <c>monitor/output_fault</c> and starts
/// a new one, after a wait that doubles each time.
/// </summary>
internal sealed partial class OutputRunner : IStationListener
{
    // These times are counts of checks, so that a pause of the whole process does not pass for a stall.
    private const int SecondsToRecover = 30;
    private const int SecondsToForgetFailures = 600;

    // A thread that is stuck cannot be ended, so only so many of them are given up.
    private const int MaxStuckThreads = 3;

    private static readonly TimeSpan CheckEvery = TimeSpan.FromSeconds(1);
    private static readonly TimeSpan FirstRestartDelay = TimeSpan.FromSeconds(1);
    private static readonly TimeSpan MaxRestartDelay = TimeSpan.FromMinutes(5);
    private static readonly TimeSpan TimeToStop = TimeSpan.FromSeconds(4);

    private readonly OutputKind kind;
    private readonly IServiceProvider services;
    private readonly MonitorFault fault;
    private readonly TimeProvider time;
    private readonly ILogger logger;
    private readonly List<Task> abandoned = [];
    private TimeSpan restartDelay = FirstRestartDelay;
    private bool isFaulted;

    // The lock guards the present state, which a restarted output is told first, and the thread that takes what follows.
    private readonly Lock gate = new();
    private readonly Dictionary<string, AlarmEvent> alarms = [];
    private long lastEventSeq;
    private Frame? lastFrame;
    private volatile OutputThread thread;

    public OutputRunner(OutputKind kind, IServiceProvider services, MonitorFault fault, TimeProvider time, ILogger logger)
    {
        this.kind = kind;
        this.services = services;
        this.fault = fault;
        this.time = time;
        this.logger = logger;
        thread = NewThread();
    }

    public OutputHealth Health => thread.Health;

    public bool IsIdle => thread.IsIdle;

    public void Take(Frame frame)
    {
        lock (gate)
        {
            lastFrame = frame;
            thread.Post(frame);
        }
    }

    public void Take(AlarmEvent alarmEvent)
    {
        lock (gate)
        {
            alarms[alarmEvent.State.Id] = alarmEvent;
            lastEventSeq = Math.Max(lastEventSeq, alarmEvent.Seq);
            thread.Post(alarmEvent);
        }
    }

    public async Task RunAsync(CancellationToken stopping)
    {
        while (true)
        {
            LogStarting(kind.Name);
            thread.Start();
            if (await WatchAsync(stopping) is not { } failure)
            {
                await StopAsync();
                return;
            }

            Report(failure);
            thread.Abort(failure.Phrase);
            await WaitToRestartAsync(stopping);
            if (stopping.IsCancellationRequested)
            {
                return;
            }

            ReplaceThread();
        }
    }

    private OutputThread NewThread() => new(kind, services, new OutputHealth(kind.Name, fault));

    /// <returns>Null when the station stops, or has nothing for this output to do.</returns>
    private async Task<OutputFailure?> WatchAsync(CancellationToken stopping)
    {
        StallDetector stalls = new(thread);
        for (long seconds = 1; ; seconds++)
        {
            await WaitAsync(thread.Failure, CheckEvery, stopping);
            if (stopping.IsCancellationRequested)
            {
                return null;
            }

            // The end is read first, since a thread that fails reports that before it ends.
            bool hasEnded = thread.Ended.IsCompleted;
            if ((thread.Failure.IsCompleted ? await thread.Failure : stalls.Check()) is { } failure)
            {
                return failure;
            }

            if (isFaulted && (hasEnded || seconds >= SecondsToRecover))
            {
                isFaulted = false;
                fault.Set(kind.Name, null);
                LogRecovered(kind.Name);
            }

            if (hasEnded)
            {
                LogNotNeeded(kind.Name);
                return null;
            }

            if (seconds == SecondsToForgetFailures)
            {
                restartDelay = FirstRestartDelay;
            }
        }
    }

    private async Task StopAsync()
    {
        thread.Finish();
        await WaitAsync(thread.Ended, TimeToStop, CancellationToken.None);
        if (thread.Failure.IsCompleted)
        {
            OutputFailure failure = await thread.Failure;
            LogFailedToStop(failure.Exception, kind.Name, failure.Phrase);
        }
        else if (!thread.Ended.IsCompleted)
        {
            LogFailedToStop(null, kind.Name, "it does not respond");
        }

        thread.Abort("it has stopped");
    }

    // The exception's text stays out of the alarm, since that is published and the text may hold anything.
    private void Report(OutputFailure failure)
    {
        isFaulted = true;
        fault.Set(kind.Name, $"The output '{kind.Name}' does not work: {failure.Phrase}. Monitoring goes on, and the output is restarted. See the log.");
        LogFailed(failure.Exception, kind.Name, failure.Phrase, restartDelay.TotalSeconds);
    }

    private async Task WaitToRestartAsync(CancellationToken stopping)
    {
        // The old output gets time to close its connections, so that the new one does not meet them.
        await WaitAsync(thread.Ended, TimeToStop, stopping);
        abandoned.Add(thread.Ended);
        abandoned.RemoveAll(ended => ended.IsCompleted);
        if (abandoned.Count >= MaxStuckThreads)
        {
            LogStuck(kind.Name);
            await WaitAsync(Task.WhenAny(abandoned), Timeout.InfiniteTimeSpan, stopping);
        }

        await Task.Delay(restartDelay, time, stopping).ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing);
        restartDelay = 2 * restartDelay < MaxRestartDelay ? 2 * restartDelay : MaxRestartDelay;
    }

    private void ReplaceThread()
    {
        OutputThread next = NewThread();
        lock (gate)
        {
            foreach (AlarmEvent alarm in alarms.Values)
            {
                next.Post(alarm with { Change = null, Seq = lastEventSeq });
            }

            if (lastFrame is not null)
            {
                next.Post(lastFrame);
            }

            thread = next;
        }
    }

    /// <summary>Ends when the task does, the time is up or the token is cancelled. It never throws.</summary>
    private async Task WaitAsync(Task task, TimeSpan timeout, CancellationToken cancellation)
    {
        using CancellationTokenSource timer = CancellationTokenSource.CreateLinkedTokenSource(cancellation);
        await Task.WhenAny(task, Task.Delay(timeout, time, timer.Token));
        timer.Cancel();
    }

    [LoggerMessage(LogLevel.Debug, "Starting the output '{Name}'.")]
    private partial void LogStarting(string name);

    [LoggerMessage(LogLevel.Debug, "The output '{Name}' is off in this station.")]
    private partial void LogNotNeeded(string name);

    [LoggerMessage(LogLevel.Error, "The output '{Name}' does not work: {Phrase}. It is restarted in {Seconds} s.")]
    private partial void LogFailed(Exception? exception, string name, string phrase, double seconds);

    [LoggerMessage(LogLevel.Error, "The output '{Name}' is stuck again. It is restarted when one of its calls returns, or at the next reload.")]
    private partial void LogStuck(string name);

    [LoggerMessage(LogLevel.Information, "The output '{Name}' works again.")]
    private partial void LogRecovered(string name);

    [LoggerMessage(LogLevel.Warning, "The output '{Name}' did not stop in order: {Phrase}.")]
    private partial void LogFailedToStop(Exception? exception, string name, string phrase);
}
