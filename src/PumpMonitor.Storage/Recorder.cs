using System.Collections.Concurrent;
using Microsoft.Extensions.Logging;
using PumpMonitor.Engine;
using PumpMonitor.Engine.Alarms;
using PumpMonitor.Engine.Frames;
using PumpMonitor.Storage.Database;
using PumpMonitor.Storage.Folder;
using PumpMonitor.Storage.History;
using PumpMonitor.Storage.Outbox;
using PumpMonitor.Storage.Totals;

namespace PumpMonitor.Storage;

/// <summary>
/// Keeps a live station's frames, events, alarm states and totals. Only its own loop touches the disk: it commits an event at once,
/// and frames in batches to spare the card.
/// </summary>
public sealed class Recorder : IStationOutput, IDisposable
{
    private readonly StorageSettings settings;
    private readonly TimeProvider time;
    private readonly long startedAt;
    private readonly Backlog[] queues;
    private readonly Store store;
    private readonly Retention retention;
    private readonly TotalsLedger totals;
    private readonly TotalsCopy copy;
    private readonly Losses losses;
    private readonly Summariser summariser = new();
    private readonly ConcurrentDictionary<string, (AlarmState State, TimeSpan At)> alarms = [];
    private readonly Dictionary<string, AlarmState> storedAlarms = [];
    private readonly AsyncAutoResetEvent wakeUp;
    private readonly Lock alarmEvents = new();
    private IDisposable? claim;
    private SavedState? loaded;
    private TimeSpan? earlierAge;
    private TimeSpan commitDue;
    private SavedState? toRestore;
    private volatile bool isFailing;

    /// <exception cref="Stations.Text.InputException">The folder is in use, or holds another station's data.</exception>
    public Recorder(Station station, DataFolder folder, bool isSimulated, MonitorFaults faults, TimeProvider time, ILogger logger)
    {
        (settings, this.time, startedAt, wakeUp) = (station.Settings<StorageSettings>(), time, time.GetTimestamp(), new AsyncAutoResetEvent(time));
        queues = [Frames = new(BatchTable.Frames, waitsForDisk: false, wakeUp.Set), Events = new(BatchTable.Events, waitsForDisk: true, wakeUp.Set)];
        retention = new Retention(settings, Frames, Events);
        totals = new TotalsLedger(settings.CommitEvery > station.Sampling.Period ? settings.CommitEvery : station.Sampling.Period);
        copy = new TotalsCopy(folder, station.Id, isSimulated);
        losses = new Losses(Frames, Events, faults, logger);
        (Folder, IsSimulated) = (folder, isSimulated);
        claim = folder.Claim();
        store = new Store(new DatabaseFile(folder, station.Id, isSimulated, retention.LogBytes), copy, folder, queues, faults, time, logger);
        try
        {
            Load();
        }
        catch
        {
            Dispose();
            throw;
        }
    }

    public DataFolder Folder { get; }

    public bool IsSimulated { get; }

    public Backlog Frames { get; }

    public Backlog Events { get; }

    /// <summary>Whether a stop now would keep everything, as far as can be known.</summary>
    public bool CanStore => !isFailing && Folder.WhyNotWritable() is null;

    private TimeSpan Elapsed => time.GetElapsedTime(startedAt);

    /// <summary>The time that the station has run, in all its runs.</summary>
    private TimeSpan Age => earlierAge.GetValueOrDefault() + Elapsed;

    /// <summary>Hands the engine what earlier runs left, once that has been read. Call it before each sample.</summary>
    public void RestoreInto(StationEngine engine, TimeSpan elapsed, WallTime now)
    {
        totals.RestoreInto(engine);
        if (Interlocked.Exchange(ref toRestore, null) is not { } saved)
        {
            return;
        }

        // A shelf ends by the running time or by the wall clock, whichever is sooner, so that no wrong clock can stretch it.
        TimeSpan Left(AlarmState state, TimeSpan ends) => TimeSpan.FromTicks(Math.Min((ends - Age).Ticks, (state.ShelvedUntil - now.Utc)?.Ticks ?? 0));
        engine.Alarms.Restore(
            [.. saved.Alarms.Where(alarm => !alarms.ContainsKey(alarm.State.Id))
                .Select(alarm => alarm.State with { ShelvedFor = Left(alarm.State, alarm.ShelfEnds) })], elapsed, now);
    }

    /// <summary>Call it after each sample.</summary>
    public void FollowTotals(StationEngine engine, TimeSpan elapsed) => totals.Follow(engine, elapsed);

    /// <summary>The frame with totals that no crash can take back.</summary>
    public Frame Publishable(Frame frame) => totals.Publishable(frame);

    public void Take(Frame frame)
    {
        Frames.Add(new Line(FrameJson.Bytes(json => FrameJson.WriteFrame(json, frame)), frame.Time.Utc));
        summariser.Add(frame);
    }

    public void Take(AlarmEvent alarmEvent)
    {
        // An event and the state that it led to are stored together or not at all.
        lock (alarmEvents)
        {
            alarms[alarmEvent.State.Id] = (alarmEvent.State, Elapsed);
            if (alarmEvent.Change is not null)
            {
                Events.Add(new Line(FrameJson.Bytes(json => AlarmJson.WriteEvent(json, alarmEvent)), alarmEvent.Time.Utc));
                wakeUp.Set();
            }
        }
    }

    /// <summary>Works until told to finish, then commits what is left.</summary>
    public async Task RunAsync(CancellationToken finish)
    {
        while (!finish.IsCancellationRequested)
        {
            Work();
            await wakeUp.WaitAsync(TimeSpan.FromMilliseconds(Math.Max(1, Math.Ceiling((commitDue - Elapsed).TotalMilliseconds))), finish);
        }

        // What the cap takes after a commit is counted in the next.
        long lostBefore = losses.Counts.Values.Sum();
        if (Commit(isLast: true) && losses.Counts.Values.Sum() > lostBefore)
        {
            Commit(isLast: true);
        }

        FillWindows();
    }

    public void Dispose()
    {
        store.Dispose();
        claim?.Dispose();
    }

    /// <summary>One round of the loop: a commit if one is due, and more for the publisher.</summary>
    internal void Work()
    {
        if (Elapsed >= commitDue || (Events.HasUnstored && !isFailing))
        {
            commitDue = Elapsed + settings.CommitEvery;

            // The second try is for a database that the first found corrupt and set aside.
            isFailing = !Commit(isLast: false) && !Commit(isLast: false);
        }

        FillWindows();
    }

    // After every commit, since the cap may have emptied one.
    private void FillWindows() => store.Read(db => Array.ForEach(queues, queue => queue.Fill(db, isFailing)));

    private void Load()
    {
        _ = store.TryLoad() || store.TryLoad();
        if (store.Saved is { } saved && !ReferenceEquals(saved, loaded))
        {
            loaded = saved;
            totals.Expect(saved.Totals);
            earlierAge = TimeSpan.FromMilliseconds(saved.Counters.GetValueOrDefault(SavedState.AgeCounter));
            losses.AddEarlier(saved.Counters);
            Volatile.Write(ref toRestore, saved);
        }
    }

    private bool Commit(bool isLast)
    {
        if (claim is null || !Folder.HasLock)
        {
            claim?.Dispose();
            claim = Folder.Claim();
        }

        Load();
        if (store.IsFresh)
        {
            storedAlarms.Clear();
        }

        (long AfterId, Message[] Messages, long DoneUpTo)[] batches;
        (AlarmState State, TimeSpan ShelfEnds)[] changed;
        lock (alarmEvents)
        {
            batches = [.. queues.Select(queue => queue.ToStore())];
            changed = [.. alarms.Values.Where(alarm => !ReferenceEquals(alarm.State, storedAlarms.GetValueOrDefault(alarm.State.Id)))
                .Select(alarm => (alarm.State, earlierAge.GetValueOrDefault() + alarm.At + alarm.State.ShelvedFor))];
        }

        Dictionary<string, long> counters =
            new(losses.Counts.Concat(queues.Zip(batches, (queue, batch) => KeyValuePair.Create(Store.DoneCounter(queue), batch.DoneUpTo))))
            {
                [SavedState.AgeCounter] = (long)Age.TotalMilliseconds,
            };
        SavedState state = new(counters, totals.ToStore(isLast), changed);
        Summary[] minutes = summariser.ToStore(isLast);
        bool isStored = earlierAge is not null && store.TryWrite(db => db.InTransaction(() =>
        {
            foreach (var (queue, batch) in queues.Zip(batches))
            {
                queue.Table.Append(db, batch.AfterId, batch.Messages.Select(message => message.Line), Age);
            }

            state.Write(db);
            Summariser.Store(db, minutes, Age);
            retention.Expire(db, Age);
        }));

        long trimmed = 0;
        totals.OnCommit(isStored ? state.Totals : null);
        if (isStored)
        {
            Array.ForEach([.. queues.Zip(batches)], stored => stored.First.OnStored(stored.Second.Messages));
            Array.ForEach(changed, alarm => storedAlarms[alarm.State.Id] = alarm.State);
            summariser.OnStored(minutes);
            copy.Write(state);
            store.TryWrite(db => trimmed = retention.EnforceCap(db));
        }

        losses.Update(trimmed, Elapsed);
        return isStored;
    }
}
