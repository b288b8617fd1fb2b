using PumpMonitor.Engine.Values;
using PumpMonitor.Stations.Site;

namespace PumpMonitor.Engine.Days;

/// <summary>A day's figures and alarms, as people and programs get them.</summary>
public sealed class DayReport
{
    public const string CostKey = "cost";

    // A restart or a reload loses less, and no figure of a day would show it.
    private static readonly TimeSpan NegligibleGap = TimeSpan.FromMinutes(5);

    /// <param name="definitionOf">Finds a value by its key, also one that the station no longer has.</param>
    /// <param name="now">It tells whether the day has ended.</param>
    public DayReport(DayTally tally, Func<string, ValueDefinition> definitionOf, DateTimeOffset now)
    {
        Day = tally.Day;
        Watched = tally.Watched;
        Clock = tally.Clock;
        Price = tally.Price;
        Elapsed = TimeSpan.FromTicks(Math.Clamp((now - Day.From).Ticks, 0, Day.Length.Ticks));
        var byPart = tally.Tallies.GroupBy(entry => entry.Key.Part).SelectMany(part => part);
        Figures = [.. byPart.SelectMany(entry => FiguresOf(entry.Key, entry.Value, definitionOf))];
        Cost = SumOfCosts(tally.HasUnmeteredPump);
        Alarms = [.. tally.Alarms.Values.OrderByDescending(alarm => alarm.Severity).ThenBy(alarm => alarm.Id, StringComparer.Ordinal)];
    }

    public LocalDay Day { get; }

    public DateOnly Date => Day.Date;

    /// <summary>How much of the day has passed.</summary>
    public TimeSpan Elapsed { get; }

    /// <summary>The time that its figures cover. What happened in the rest of the day is in none of them.</summary>
    public TimeSpan Watched { get; }

    public DayClock Clock { get; }

    public bool IsFinished => Elapsed == Day.Length;

    /// <summary>Whether it has ended, and was watched from end to end. Only such days can be compared with each other.</summary>
    public bool IsComplete => IsFinished && Clock != DayClock.Stepped && (Day.Length - Watched).Duration() <= NegligibleGap;

    /// <summary>The last price that was in force on that day; null for none.</summary>
    public EnergyPrice? Price { get; }

    /// <summary>Those of one part stand together. A day that was not watched has none.</summary>
    public IReadOnlyList<DayFigure> Figures { get; }

    /// <summary>Of all the pumps. Null without a price, or if no energy is counted.</summary>
    public DayFigure? Cost { get; }

    /// <summary>Those that were raised or active, the critical ones first.</summary>
    public IReadOnlyList<DayAlarm> Alarms { get; }

    /// <summary>What a reader must know before trusting its figures, in whole sentences; null for nothing.</summary>
    public string? Remark
    {
        get
        {
            string? clock = Clock switch
            {
                DayClock.Unsynchronised => "The clock was not synchronised, so the date may be wrong.",
                DayClock.Stepped => "The clock was changed, so some of it may belong to another day.",
                _ => null,
            };
            string remark = $"{WatchRemark()} {clock}".Trim();
            return remark.Length > 0 ? remark : null;
        }
    }

    /// <summary>The reports of the dates that these parts of days have, oldest first.</summary>
    public static List<DayReport> AllOf(IEnumerable<DayTally> parts, Func<string, ValueDefinition> definitionOf, DateTimeOffset now) =>
        [.. DayTally.MergeByDate(parts).Where(day => !day.IsEmpty).Select(day => new DayReport(day, definitionOf, now))];

    private static ValueDefinition CostIn(EnergyPrice price) =>
        new(CostKey, new ValueUnit(price.Currency)) { Label = "cost", Kind = ValueKind.Total, Decimals = 2 };

    private string? WatchRemark()
    {
        if (Watched == TimeSpan.Zero && IsFinished)
        {
            return "It was not watched.";
        }

        if ((Elapsed - Watched).Duration() <= NegligibleGap)
        {
            return null;
        }

        string soFar = IsFinished ? "" : " so far";
        return $"It was watched for {Watched.TotalHours:0.0#} of its {Elapsed.TotalHours:0.##} hours{soFar}.";
    }

    private IEnumerable<DayFigure> FiguresOf(TallyKey key, Tally tally, Func<string, ValueDefinition> definitionOf)
    {
        ValueDefinition value = definitionOf(key.Key);
        Reading reading = tally.Result(Watched);
        ValueDefinition daily = key.Statistic switch
        {
            Statistic.Min => value with { Key = $"min_{value.Key}", Label = $"least {value.Label}" },
            Statistic.Mean => value with { Key = $"mean_{value.Key}", Label = $"mean {value.Label}" },
            _ => value,
        };
        yield return new DayFigure(key.Part, daily, reading);
        if (value.IsPriced && Price is not null)
        {
            yield return new DayFigure(key.Part, CostIn(Price), reading with { Value = reading.Value * Price.PerKilowattHour });
        }
    }

    private DayFigure? SumOfCosts(bool hasUnmeteredPump)
    {
        Reading[] costs = [.. Figures.Where(figure => figure.Definition.Key == CostKey).Select(figure => figure.Reading)];
        if (costs.Length == 0)
        {
            return null;
        }

        Reading[] known = [.. costs.Where(cost => cost.IsUsable)];
        Reading sum = known.Length == 0 ? costs[0] : Reading.Worst(known) with { Value = known.Sum(cost => cost.Value) };
        bool lacksPump = hasUnmeteredPump || known.Length < costs.Length;
        return new DayFigure("", CostIn(Price!), sum.UncertainIf(lacksPump, "the energy of a pump is not known", QualityReasons.LowerBound));
    }
}
