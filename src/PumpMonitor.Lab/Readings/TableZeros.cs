namespace PumpMonitor.Lab.Readings;

/// <summary>A table's rows of zeros. As in a session, each holds for the rows after it, until its channel is zeroed again.</summary>
internal sealed class TableZeros
{
    private readonly List<Zero> all = [];
    private readonly Dictionary<string, Zero> latest = [];
    private readonly HashSet<Zero> applied = [];
    private bool hasEarlierPoints;

    public IReadOnlyList<Zero> All => all;

    public IEnumerable<string> Cautions => all.Where(zero => zero.Offsets.Values.Any(offset => offset != 0)).Select(CautionOf).OfType<string>();

    public void Add(ILookup<Channel, double> values, long line)
    {
        Zero zero = new(values.Where(read => read.Key.ReadsZeroAtRest).ToDictionary(read => read.Key.Name, read => read.Average())) { Line = line };
        all.Add(zero);
        foreach (string name in zero.Offsets.Keys)
        {
            latest[name] = zero;
        }
    }

    public double TakenOff(Channel channel, double value)
    {
        hasEarlierPoints |= all.Count == 0;
        if (!latest.TryGetValue(channel.Name, out Zero? zero))
        {
            return value;
        }

        applied.Add(zero);
        return value - zero.Offsets[channel.Name];
    }

    private string? CautionOf(Zero zero)
    {
        if (!applied.Contains(zero))
        {
            return $"The zero on line {zero.Line} is not used: no point follows it before the next zero or the end. Put it above the rows that it is for.";
        }

        return hasEarlierPoints && zero == all[0]
            ? $"The rows above line {zero.Line} have no zero taken off. If that zero is for them too, move it up."
            : null;
    }
}
