namespace PumpMonitor.Monitoring.FlowEstimation;

/// <summary>A rate with its 95 % half-width. Both are NaN when it is not known.</summary>
internal readonly record struct Rate(double Value, double HalfWidth)
{
    public static Rate Unknown { get; } = new(double.NaN, double.NaN);

    public bool IsKnown => !double.IsNaN(Value + HalfWidth);

    public bool IsSurelyPositive => Value > HalfWidth;

    public bool IsSurelyNegative => Value < -HalfWidth;

    /// <summary>The same rate, with one more independent error.</summary>
    public Rate Widened(double halfWidth) => this with { HalfWidth = double.Hypot(HalfWidth, halfWidth) };

    public Rate Minus(Rate other) => new(Value - other.Value, double.Hypot(HalfWidth, other.HalfWidth));

    public Rate Plus(Rate other) => new(Value + other.Value, double.Hypot(HalfWidth, other.HalfWidth));
}

/// <summary>
/// The volume in a vessel over the last half hour or more, and the rate at which it changes. Fast samples are averaged into points,
/// and every window holds a few points at least, so it works alike at a hundred samples a second and at a row a minute.
/// </summary>
internal sealed class VolumeSeries
{
    private const int Capacity = 256;
    private const int MinPoints = 3;
    private const int PointsOfWindow = 4;
    private const double FirstBlockSeconds = 1;
    private const double LongestBlockSeconds = 8;

    private readonly (double Time, double Volume)[] points = new (double, double)[Capacity];
    private int count;
    private double blockSeconds = FirstBlockSeconds;
    private double blockEnd = double.NegativeInfinity;
    private int samplesInBlock;

    /// <summary>The sensor's error, as a volume. Its offset cancels, so a rate is taken to be off by half of this over its window.</summary>
    public double Accuracy { get; set; }

    /// <summary>The seconds from its first point to its last.</summary>
    public double Span => count == 0 ? 0 : points[count - 1].Time - points[0].Time;

    public Rate Whole => Fit(0, count);

    /// <summary>As <see cref="Whole"/>, but two points will do.</summary>
    public double MeanRate => count == 2 ? (points[1].Volume - points[0].Volume) / Span : Whole.Value;

    public Rate FirstHalf => Fit(0, (count + 1) / 2);

    public Rate SecondHalf => Fit(count / 2, count);

    /// <summary>How far the rate differs between the two halves, beyond what their errors explain. Zero when that is not known.</summary>
    public double Unsteadiness => FirstHalf.Minus(SecondHalf) is { IsKnown: true } change ? Math.Max(0, Math.Abs(change.Value) - (change.HalfWidth / 2)) : 0;

    public void Clear()
    {
        count = 0;
        blockSeconds = FirstBlockSeconds;
        blockEnd = double.NegativeInfinity;
    }

    /// <returns>Whether this began a new point, so that the rates are worth working out again.</returns>
    public bool Add(TimeSpan now, double volume)
    {
        double time = now.TotalSeconds;
        if (time < blockEnd)
        {
            samplesInBlock++;
            ref (double Time, double Volume) last = ref points[count - 1];
            last = (last.Time + ((time - last.Time) / samplesInBlock), last.Volume + ((volume - last.Volume) / samplesInBlock));
            return false;
        }

        if (count == Capacity)
        {
            MakeRoom();
        }

        points[count++] = (time, volume);
        samplesInBlock = 1;
        blockEnd = time + (0.999 * blockSeconds);
        return true;
    }

    public void DropAfter(TimeSpan time)
    {
        while (count > 0 && points[count - 1].Time > time.TotalSeconds)
        {
            count--;
        }

        blockEnd = double.NegativeInfinity;
    }

    public Rate First(TimeSpan window)
    {
        int end = Math.Min(count, PointsOfWindow);
        while (end < count && points[end].Time - points[0].Time <= window.TotalSeconds)
        {
            end++;
        }

        return Fit(0, end);
    }

    public Rate Last(TimeSpan window)
    {
        int first = Math.Max(0, count - PointsOfWindow);
        while (first > 0 && points[count - 1].Time - points[first - 1].Time <= window.TotalSeconds)
        {
            first--;
        }

        return Fit(first, count);
    }

    // Least squares. The half-width holds the scatter, with Student's factor for a few points, and the sensor's own error.
    private Rate Fit(int first, int end)
    {
        int n = end - first;
        if (n < MinPoints)
        {
            return Rate.Unknown;
        }

        double sumT = 0, sumV = 0, sumTT = 0, sumTV = 0, sumVV = 0;
        for (int i = first; i < end; i++)
        {
            double t = points[i].Time - points[first].Time;
            double v = points[i].Volume - points[first].Volume;
            sumT += t;
            sumV += v;
            sumTT += t * t;
            sumTV += t * v;
            sumVV += v * v;
        }

        double timeSquares = sumTT - (sumT * sumT / n);
        double products = sumTV - (sumT * sumV / n);
        double slope = products / timeSquares;
        double residualSquares = Math.Max(0, sumVV - (sumV * sumV / n) - (slope * products));
        double studentFactor = 2 + (4.0 / (n - 2));
        double span = points[end - 1].Time - points[first].Time;
        return new Rate(slope, double.Hypot(studentFactor * Math.Sqrt(residualSquares / (n - 2) / timeSquares), Accuracy / 2 / span));
    }

    private void MakeRoom()
    {
        count = Capacity / 2;
        if (Span * 2 >= LongestBlockSeconds * (Capacity - 8))
        {
            Array.Copy(points, count, points, 0, count);
            return;
        }

        for (int i = 0; i < count; i++)
        {
            points[i] = ((points[2 * i].Time + points[(2 * i) + 1].Time) / 2, (points[2 * i].Volume + points[(2 * i) + 1].Volume) / 2);
        }

        blockSeconds = Span / (count - 1);
    }
}
