namespace PumpMonitor.Lab.Readings;

/// <summary>The latest samples of an experiment's wired channels, from which a point or a zero is taken.</summary>
/// <param name="length">The samples that make one point.</param>
public sealed class SensorWatch(IEnumerable<Channel> wired, int length)
{
    public IReadOnlyList<SteadyWindow> Windows { get; } = [.. wired.Select(channel => new SteadyWindow(channel, length))];

    /// <summary>By channel. They are taken off what <see cref="Take"/> and <see cref="Latest"/> give.</summary>
    public Dictionary<string, double> Offsets { get; } = [];

    public bool IsFull => Windows.All(window => window.IsFull);

    /// <summary>The channels with no value, and no fallback to stand in.</summary>
    public IEnumerable<SteadyWindow> Blind => Windows.Where(window => window.Fault is not null && window.Channel.Fallback is null);

    public IEnumerable<SteadyWindow> Moving => Windows.Where(window => window.Fault is null && !window.IsSteady);

    public bool IsSteady => IsFull && !Blind.Any() && !Moving.Any();

    /// <param name="samples">One for each channel.</param>
    public void Add(IReadOnlyList<Reading> samples)
    {
        foreach (var (window, sample) in Windows.Zip(samples))
        {
            window.Add(sample);
        }
    }

    public void Clear()
    {
        foreach (SteadyWindow window in Windows)
        {
            window.Clear();
        }
    }

    public double? Latest(SteadyWindow window) => window.Latest() - Offsets.GetValueOrDefault(window.Channel.Name);

    /// <summary>The averages of the channels that have one, and what is doubtful about them.</summary>
    public (Dictionary<string, Average> Readings, List<string> Remarks) Take()
    {
        Dictionary<string, Average> readings = [];
        List<string> remarks = [.. Moving.Select(window => $"{window.Channel.Name}: not steady")];
        foreach (SteadyWindow window in Windows)
        {
            string name = window.Channel.Name;
            if (window.Take() is { } average)
            {
                readings[name] = average with { Mean = average.Mean - Offsets.GetValueOrDefault(name) };
                remarks.AddRange(window.UncertainReason is { } doubt ? [$"{name}: {doubt}"] : []);
            }
        }

        return (readings, remarks);
    }
}
