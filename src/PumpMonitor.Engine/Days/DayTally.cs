using PumpMonitor.Engine.Alarms;
using PumpMonitor.Stations.Site;

namespace PumpMonitor.Engine.Days;

/// <summary>How far a day's date can be trusted, from best to worst.</summary>
public enum DayClock
{
    Synchronised,

    /// <summary>Some of it was dated by a clock that was not synchronised, and that could not be checked afterwards.</summary>
    Unsynchronised,

    /// <summary>The clock was set forward or back during it.</summary>
    Stepped,
}

/// <summary>What one alarm did in a day.</summary>
/// <param name="Raised">How often. It is zero for one that was still active from the day before.</param>
public readonly record struct DayAlarm(string Id, Severity Severity, int Raised, TimeSpan Active);

/// <summary>All that was counted in a day, or in a part of it. The parts of one day merge into the whole, in any order.</summary>
public sealed class DayTally(LocalDay day)
{
    public LocalDay Day { get; internal set; } = day;

    /// <summary>The time in which the station was sampled without a gap, by the monotonic clock.</summary>
    internal TimeSpan Watched { get; set; }

    /// <summary>The wall clock at its latest sample.</summary>
    internal DateTimeOffset Until { get; set; } = day.From;

    internal DayClock Clock { get; set; }

    internal EnergyPrice? Price { get; set; }

    /// <summary>Whether the station had a pump whose energy is not counted.</summary>
    internal bool HasUnmeteredPump { get; set; }

    internal OrderedDictionary<TallyKey, Tally> Tallies { get; } = [];

    internal OrderedDictionary<string, DayAlarm> Alarms { get; } = [];

    /// <summary>A single sample, such as a log's last row at midnight, makes no day.</summary>
    internal bool IsEmpty =>
        Watched == TimeSpan.Zero
        && Alarms.Values.All(alarm => alarm.Raised == 0)
        && Tallies.All(tally => tally.Key.Statistic != Statistic.Sum || tally.Value.Amount == 0);

    /// <summary>One new tally for each date, oldest first.</summary>
    public static List<DayTally> MergeByDate(IEnumerable<DayTally> parts)
    {
        SortedDictionary<DateOnly, DayTally> days = [];

        // The latest part comes first, so that the figures stand in the order of the latest station file.
        foreach (DayTally part in parts.OrderByDescending(part => part.Until))
        {
            if (days.TryGetValue(part.Day.Date, out DayTally? whole))
            {
                whole.Merge(part);
            }
            else
            {
                days.Add(part.Day.Date, part.Copy());
            }
        }

        return [.. days.Values];
    }

    public DayTally Copy()
    {
        DayTally copy = new(Day) { Until = Until, Price = Price };
        copy.Merge(this);
        return copy;
    }

    /// <summary>Moves a part's figures and alarms to its new name, on top of what that has.</summary>
    /// <returns>Whether it had any.</returns>
    public bool Rename(string oldPart, string newPart)
    {
        KeyValuePair<TallyKey, Tally>[] tallies = [.. Tallies.Where(tally => tally.Key.Part == oldPart)];
        foreach (var (key, tally) in tallies)
        {
            Tallies.Remove(key);
            TallyOf(key with { Part = newPart }).Merge(tally);
        }

        DayAlarm[] alarms = [.. Alarms.Values.Where(alarm => alarm.Id.StartsWith($"{oldPart}/", StringComparison.Ordinal))];
        foreach (DayAlarm alarm in alarms)
        {
            Alarms.Remove(alarm.Id);
            Add(alarm with { Id = newPart + alarm.Id[oldPart.Length..] });
        }

        return tallies.Length + alarms.Length > 0;
    }

    internal Tally TallyOf(TallyKey key)
    {
        if (!Tallies.TryGetValue(key, out Tally? tally))
        {
            tally = new Tally(key.Statistic);
            Tallies.Add(key, tally);
        }

        return tally;
    }

    internal void Add(DayAlarm alarm)
    {
        DayAlarm earlier = Alarms.TryGetValue(alarm.Id, out DayAlarm found) ? found : default;
        Severity severity = earlier.Severity == Severity.Critical ? Severity.Critical : alarm.Severity;
        Alarms[alarm.Id] = new DayAlarm(alarm.Id, severity, earlier.Raised + alarm.Raised, earlier.Active + alarm.Active);
    }

    // The price and the time of the last sample stay those of this tally, which is the later one.
    private void Merge(DayTally earlier)
    {
        // The bounds differ only on the day on which the station's time zone was changed.
        Day = new LocalDay(Day.Date, earlier.Day.From < Day.From ? earlier.Day.From : Day.From, earlier.Day.To > Day.To ? earlier.Day.To : Day.To);
        Watched += earlier.Watched;
        Clock = earlier.Clock > Clock ? earlier.Clock : Clock;
        HasUnmeteredPump |= earlier.HasUnmeteredPump;
        foreach (var (key, tally) in earlier.Tallies)
        {
            TallyOf(key).Merge(tally);
        }

        foreach (DayAlarm alarm in earlier.Alarms.Values)
        {
            Add(alarm);
        }
    }
}
