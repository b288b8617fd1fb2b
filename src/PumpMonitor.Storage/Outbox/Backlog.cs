using PumpMonitor.Storage.Database;

namespace PumpMonitor.Storage.Outbox;

/// <summary>A message that waits for the broker.</summary>
public sealed class Message
{
    internal Message(Line line, long? id = null) => (Line, Id) = (line, id);

    public byte[] Payload => Line.Json;

    internal Line Line { get; }

    /// <summary>Null until it is on disk.</summary>
    internal long? Id { get; set; }

    internal bool IsOffered { get; set; }

    internal bool IsDone { get; set; }
}

/// <summary>
/// One topic's messages in order: first those on disk, then those still in memory. A small window of them is ready for the publisher,
/// so that it never touches the disk and a backlog takes no memory. A message leaves only through <see cref="Remove"/>.
/// </summary>
public sealed class Backlog
{
    private const long WindowBytes = 1 << 20, MaxUnstoredBytes = 32 << 20;
    private const int RowsPerLoad = 4;

    private readonly bool waitsForDisk;
    private readonly Action wakeRecorder;
    private readonly Lock gate = new();
    private readonly Queue<Message> ready = [];
    private readonly Queue<Message> unstored = [];
    private readonly Queue<Message> unoffered = [];
    private long readyBytes;
    private long unstoredBytes;

    // Ids on disk: the last that is stored, the last that has entered the window, and the last that has left it.
    private long storedUpTo;
    private long loadedUpTo;
    private long doneUpTo;
    private long lost;

    /// <param name="waitsForDisk">Whether a message must be stored, or have failed to be, before it may be published.</param>
    internal Backlog(BatchTable table, bool waitsForDisk, Action wakeRecorder) =>
        (Table, this.waitsForDisk, this.wakeRecorder) = (table, waitsForDisk, wakeRecorder);

    /// <summary>Raised on any thread when there is something new to publish.</summary>
    public event Action? Filled;

    /// <summary>How many have not left yet.</summary>
    public long Waiting => Locked(() => ready.Count + unoffered.Count + Math.Max(0, storedUpTo - loadedUpTo));

    internal BatchTable Table { get; }

    internal long DoneUpTo => Locked(() => doneUpTo);

    internal bool HasUnstored => Locked(() => unstored.Count > 0);

    public Message[] Peek(int max) => Locked<Message[]>(() => [.. ready.Take(max)]);

    /// <param name="isLost">Whether the broker will never have it.</param>
    public void Remove(Message oldest, bool isLost = false)
    {
        lock (gate)
        {
            // The cap may have taken it while it was on its way.
            if (oldest.IsDone)
            {
                return;
            }

            readyBytes -= ready.Dequeue().Payload.Length;
            oldest.IsDone = true;
            lost += isLost ? 1 : 0;

            // One that went ahead of an unreadable disk must not mark what it passed as done.
            doneUpTo = oldest.Id == doneUpTo + 1 ? doneUpTo + 1 : doneUpTo;
            if (readyBytes >= WindowBytes / 2 || (storedUpTo == loadedUpTo && unoffered.Count == 0))
            {
                return;
            }
        }

        wakeRecorder();
    }

    internal void Add(Line line)
    {
        lock (gate)
        {
            Message message = new(line);
            unstored.Enqueue(message);
            unoffered.Enqueue(message);

            // Only while the disk fails. One that is in the window may still be sent.
            for (unstoredBytes += line.Json.Length; unstoredBytes > MaxUnstoredBytes;)
            {
                Message oldest = unstored.Dequeue();
                unstoredBytes -= oldest.Payload.Length;
                lost += !oldest.IsOffered && unoffered.TryDequeue(out _) ? 1 : 0;
            }

            OfferFromMemory(isAllowed: !waitsForDisk, isDiskReadable: true);
        }

        Filled?.Invoke();
    }

    /// <summary>How many were lost unsent since the last call.</summary>
    internal long TakeLost() => Locked(() => Interlocked.Exchange(ref lost, 0));

    /// <summary>Takes up a database that is new to this run. What waited in the one before is lost.</summary>
    internal void Attach(long lastId, long lastDone)
    {
        lock (gate)
        {
            lost += Math.Max(0, storedUpTo - loadedUpTo);
            (storedUpTo, loadedUpTo, doneUpTo) = (Math.Max(lastId, lastDone), lastDone, lastDone);
            foreach (Message message in ready)
            {
                message.Id = null;
            }
        }
    }

    internal (long AfterId, Message[] Messages, long DoneUpTo) ToStore() => Locked(() =>
    {
        Message[] messages = [.. unstored];
        return (storedUpTo, messages, doneUpTo == storedUpTo ? doneUpTo + messages.TakeWhile(message => message.IsDone).Count() : doneUpTo);
    });

    internal void OnStored(Message[] messages)
    {
        lock (gate)
        {
            foreach (Message message in messages)
            {
                // With nothing ahead of it on disk, it need not be read back.
                if (readyBytes < WindowBytes && loadedUpTo == storedUpTo && unoffered.TryPeek(out Message? next) && next == message)
                {
                    Offer(unoffered.Dequeue());
                }

                message.Id = ++storedUpTo;
                loadedUpTo += message.IsOffered && loadedUpTo == storedUpTo - 1 ? 1 : 0;
                doneUpTo += message.IsDone && doneUpTo == storedUpTo - 1 ? 1 : 0;
            }

            while (unstored.TryPeek(out Message? oldest) && oldest.Id is not null)
            {
                unstoredBytes -= unstored.Dequeue().Payload.Length;
                if (!oldest.IsOffered)
                {
                    unoffered.Dequeue();
                }
            }
        }

        Filled?.Invoke();
    }

    /// <summary>The size cap deleted everything up to an id.</summary>
    internal void OnDeleted(long lastId)
    {
        lock (gate)
        {
            // Those in the window go too, or a restart would lose them uncounted.
            while (ready.TryPeek(out Message? oldest) && oldest.Id <= lastId)
            {
                (readyBytes, oldest.IsDone, lost) = (readyBytes - ready.Dequeue().Payload.Length, true, lost + 1);
            }

            lost += Math.Max(0, lastId - loadedUpTo);
            loadedUpTo = Math.Max(loadedUpTo, lastId);
            doneUpTo = Math.Max(doneUpTo, lastId);
        }
    }

    /// <summary>Tops up the window. Only the recorder calls this.</summary>
    /// <param name="db">Null when the disk cannot be read; what is in memory then goes ahead.</param>
    /// <param name="cannotStore">Whether the last commit failed.</param>
    internal void Fill(Db? db, bool cannotStore)
    {
        while (db is not null && Locked(() => readyBytes < WindowBytes && loadedUpTo < storedUpTo ? loadedUpTo : -1) is >= 0 and var after)
        {
            List<(long Id, byte[] Json)> lines = Table.After(db, after, RowsPerLoad);
            lock (gate)
            {
                lines.ForEach(line => Offer(new Message(new Line(line.Json, default), line.Id)));
                loadedUpTo = lines is [.., var last] ? last.Id : storedUpTo;
            }
        }

        lock (gate)
        {
            OfferFromMemory(isAllowed: !waitsForDisk || cannotStore, isDiskReadable: db is not null);
        }

        Filled?.Invoke();
    }

    private void OfferFromMemory(bool isAllowed, bool isDiskReadable)
    {
        while (isAllowed && readyBytes < WindowBytes && (loadedUpTo >= storedUpTo || !isDiskReadable) && unoffered.TryDequeue(out Message? next))
        {
            Offer(next);
        }
    }

    private void Offer(Message message)
    {
        message.IsOffered = true;
        readyBytes += message.Payload.Length;
        ready.Enqueue(message);
    }

    private T Locked<T>(Func<T> read)
    {
        lock (gate)
        {
            return read();
        }
    }
}
