using PumpMonitor.Engine.Frames;

namespace PumpMonitor.Engine.Trends;

/// <summary>The least, mean and greatest of some usable values. The default holds none.</summary>
public readonly record struct Extent(double Min, double Sum, double Max, long Count)
{
    public double Mean => Sum / Count;

    public static Extent Of(double value) => double.IsFinite(value) ? new(value, value, value, 1) : default;

    public Extent With(Extent other) => Count == 0 ? other : other.Count == 0 ? this
        : new(Math.Min(Min, other.Min), Sum + other.Sum, Math.Max(Max, other.Max), Count + other.Count);
}

/// <summary>
/// Values against time, in a bounded number of points however many are added. Points merge as they must, and keep their least and
/// greatest, so no peak is lost. Times are milliseconds since 1970, and may come in any order.
/// </summary>
/// <param name="width">The time that one point stands for at first.</param>
public sealed class Trend(IReadOnlyList<Field> fields, int maxPoints, long width = 1)
{
    private Dictionary<long, Point> points = [];

    public IReadOnlyList<Field> Fields => fields;

    /// <summary>In order of time. Where nothing was recorded between two points, one with no values stands between them.</summary>
    public IEnumerable<(long Time, IReadOnlyList<Extent> Values)> Points
    {
        get
        {
            Point? before = null;
            foreach (Point point in points.OrderBy(entry => entry.Key).Select(entry => entry.Value))
            {
                if (point.From > before?.Until + 1)
                {
                    yield return ((before!.Time + point.Time) / 2, new Extent[fields.Count]);
                }

                yield return ((before = point).Time, point.Values);
            }
        }
    }

    /// <param name="reach">How long before it another frame may lie, with no gap between them.</param>
    public void Add(Frame frame, TimeSpan reach)
    {
        long time = frame.Time.Utc.ToUnixTimeMilliseconds();
        Add(time, time - (long)reach.TotalMilliseconds, time, field => Extent.Of(frame[field].Value));
    }

    /// <summary>Adds values that cover the time from one moment until another.</summary>
    public void Add(long time, long from, long until, Func<Field, Extent> valueOf)
    {
        Point point = Take(new Point(fields.Count, time, time, from, until));
        for (int i = 0; i < fields.Count; i++)
        {
            point.Values[i] = point.Values[i].With(valueOf(fields[i]));
        }

        while (points.Count > maxPoints)
        {
            Dictionary<long, Point> finer = points;
            (points, width) = ([], 2 * width);
            foreach (Point each in finer.Values)
            {
                Take(each);
            }
        }
    }

    private Point Take(Point point)
    {
        long slot = (long)Math.Floor((double)point.First / width);
        return points[slot] = points.TryGetValue(slot, out Point? known) ? known.Absorb(point) : point;
    }

    private sealed class Point(int count, long first, long last, long from, long until)
    {
        public Extent[] Values { get; } = new Extent[count];

        public long First => first;

        public long Last => last;

        public long From => from;

        public long Until => until;

        public long Time => (first + last) / 2;

        public Point Absorb(Point other)
        {
            (first, last, from, until) = (Math.Min(first, other.First), Math.Max(last, other.Last), Math.Min(from, other.From), Math.Max(until, other.Until));
            for (int i = 0; i < Values.Length; i++)
            {
                Values[i] = Values[i].With(other.Values[i]);
            }

            return this;
        }
    }
}
