namespace PumpMonitor.Monitoring.Baselines;

/// <summary>Two duties of one baseline, of which one would raise an alarm if it were held against the other.</summary>
/// <param name="Size">The change from one to the other. It is positive, in the SI unit of the compared value.</param>
internal sealed record Contradiction(DateTimeOffset First, DateTimeOffset Second, double Size);

/// <summary>The baseline's duties as one comparison sees them. Each is only as sure as it was steady, and as the others bear it out.</summary>
internal sealed class ReferenceDuties(Compare compare)
{
    // A 95 % half-width is about two standard deviations.
    private const double CoverageFactor = 2;

    private readonly List<Duty> duties = [];

    public int Count => duties.Count;

    /// <summary>Null when the duties agree.</summary>
    public Contradiction? GreatestContradiction { get; private set; }

    public void Clear()
    {
        duties.Clear();
        GreatestContradiction = null;
    }

    /// <param name="scatter">A standard deviation.</param>
    public void Add(Observation seen, DateTimeOffset from, double scatter)
    {
        Duty added = new(seen, from, scatter);
        foreach (Duty other in duties)
        {
            double size = Math.Max(Disagreement(other, added), Disagreement(added, other));
            other.Disagreement = Math.Max(other.Disagreement, size);
            added.Disagreement = Math.Max(added.Disagreement, size);
            if (size > (GreatestContradiction?.Size ?? 0))
            {
                GreatestContradiction = new Contradiction(other.From, added.From, size);
            }
        }

        duties.Add(added);
    }

    /// <summary>The change since whichever duty tells it with the least uncertainty.</summary>
    public Change SurestChange(Observation now)
    {
        // A pump that was in two states while it was learned may have been anywhere between them at any other duty too.
        double minDisagreement = (GreatestContradiction?.Size ?? 0) / 2;
        Change surest = new(double.NaN, double.PositiveInfinity);
        foreach (Duty duty in duties)
        {
            Change change = compare(duty.Seen, now);
            double ofBaseline = double.Hypot(CoverageFactor * duty.Scatter, Math.Max(duty.Disagreement, minDisagreement));
            double halfWidth = double.Hypot(change.HalfWidth, ofBaseline);
            if (halfWidth < surest.HalfWidth)
            {
                surest = change with { HalfWidth = halfWidth };
            }
        }

        return surest;
    }

    /// <returns>Zero when the change from one to the other is within its uncertainty.</returns>
    private double Disagreement(Duty then, Duty now)
    {
        Change change = compare(then.Seen, now.Seen);
        return Math.Abs(change.Value) > change.HalfWidth ? Math.Abs(change.Value) : 0;
    }

    private sealed class Duty(Observation seen, DateTimeOffset from, double scatter)
    {
        public Observation Seen => seen;

        public DateTimeOffset From => from;

        public double Scatter => scatter;

        /// <summary>The greatest change by which another duty contradicts it. Nothing tells which of the two is the sound one.</summary>
        public double Disagreement { get; set; }
    }
}
