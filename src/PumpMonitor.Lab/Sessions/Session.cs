using PumpMonitor.Lab.Readings;
using PumpMonitor.Lab.Setup;
using PumpMonitor.Stations.Text;

namespace PumpMonitor.Lab.Sessions;

/// <summary>
/// An experiment in progress. Its file only grows, a line at a time, and each line is on the disk before it is confirmed. It holds
/// readings and no results, so a size that is corrected afterwards corrects them all.
/// </summary>
public sealed class Session : IDisposable
{
    public const string Extension = ".jsonl";

    private const int MaxBytes = 1 << 24;

    private readonly Stream stream;
    private readonly SessionLines lines;

    /// <param name="stream">Seekable; the session owns it.</param>
    /// <param name="simulationSeed">For a new session; null when its readings are real.</param>
    /// <param name="warn">Hears of a line that was cut short.</param>
    public Session(Stream stream, string path, ExperimentFile file, int? simulationSeed, Action<Problem> warn)
    {
        this.stream = stream;
        lines = new SessionLines(file, path);
        try
        {
            byte[] bytes = stream.Length <= MaxBytes
                ? new byte[stream.Length]
                : throw new InputException(new SourceLocation(path), "This is too large to be a bench session.");
            stream.ReadExactly(bytes);
            int whole = Replay(bytes, lines, path, warn);
            if (lines.HasHeader && (lines.Record.SimulationSeed is null) != (simulationSeed is null))
            {
                throw new InputException(new SourceLocation(path), simulationSeed is null
                    ? "This session is a rehearsal. Add --simulate, or name another for real readings."
                    : "This session holds real readings. Name another for a rehearsal.");
            }

            stream.SetLength(whole);
            stream.Position = whole;
            stream.Write(whole > 0 && bytes[whole - 1] != '\n' ? "\n"u8 : []);
            if (!lines.HasHeader)
            {
                Append(lines.Header(simulationSeed));
            }
        }
        catch
        {
            stream.Dispose();
            throw;
        }
    }

    public BenchRecord Record => lines.Record;

    /// <summary>Opens or begins one, and keeps every other program out of it.</summary>
    public static Session Open(string path, ExperimentFile file, int? simulationSeed, Action<Problem> warn)
    {
        FileStream stream;
        try
        {
            stream = new FileStream(path, FileMode.OpenOrCreate, FileAccess.ReadWrite, FileShare.None, bufferSize: 0);
        }
        catch (Exception failure) when (failure is IOException or UnauthorizedAccessException)
        {
            throw new InputException(
                new SourceLocation(Words.Printable(path)), $"The session cannot be opened: {failure.Message} Name another with --session.");
        }

        return new Session(stream, path, file, simulationSeed, warn);
    }

    /// <summary>Reads one without changing it.</summary>
    public static BenchRecord Read(string path, ExperimentFile file, Action<Problem> warn)
    {
        SessionLines lines = new(file, path);
        using MemoryStream bytes = TextFile.Load(path, MaxBytes);
        Replay(bytes.ToArray(), lines, path, warn);
        return lines.Record;
    }

    public void Add(Zero zero) => Append(lines.Of(zero));

    /// <summary>It takes the place of an earlier point with its number, whose line stays in the file.</summary>
    public void Add(Point point) => Append(lines.Of(point));

    public void Mark(int point, PointUse use) => Append(SessionLines.Mark(point, use));

    public void Dispose() => stream.Dispose();

    /// <returns>The length of what is whole.</returns>
    private static int Replay(byte[] bytes, SessionLines lines, string path, Action<Problem> warn)
    {
        int start = bytes is [0xEF, 0xBB, 0xBF, ..] ? 3 : 0;
        for (long number = 1; start < bytes.Length; number++)
        {
            int end = Array.IndexOf(bytes, (byte)'\n', start);
            ReadOnlyMemory<byte> line = bytes.AsMemory(start..(end < 0 ? bytes.Length : end));
            if (line.Span.ContainsAnyExcept(" \t\r"u8) && !lines.Apply(line, number))
            {
                // Only what this program was writing may be thrown away, and never the text of some other file.
                ReadOnlySpan<byte> opening = "{\"version\":1,\"experiment\":"u8;
                ReadOnlySpan<byte> written = line.Span.TrimEnd((byte)0);
                if (end >= 0 || !(lines.HasHeader || opening.StartsWith(written) || written.StartsWith(opening)))
                {
                    throw lines.Damaged(number);
                }

                warn(new Problem(new SourceLocation(path, number), "The last line was cut short before it was confirmed, and is left out."));
                return start;
            }

            start = end < 0 ? bytes.Length : end + 1;
        }

        return bytes.Length;
    }

    private void Append(byte[] line)
    {
        stream.Write(line);
        (stream as FileStream)?.Flush(flushToDisk: true);
        lines.Apply(line, 0);
    }
}
