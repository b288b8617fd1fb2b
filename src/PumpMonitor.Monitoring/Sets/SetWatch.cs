using PumpMonitor.Engine.Memory;
using PumpMonitor.Monitoring.Alarms;
using PumpMonitor.Monitoring.Fluids;
using PumpMonitor.Monitoring.Usual;
using PumpMonitor.Stations.Sets;

namespace PumpMonitor.Monitoring.Sets;

/// <summary>A set's common pressures. It learns the usual supply over a day, whether its pumps run or sleep.</summary>
internal sealed class SetWatch : Learner
{
    // The supply must be under its lowest usual pressure by both: a part of that pressure, and some pascals.
    private const double PartOfSupply = 0.35;
    private const double MinFall = 25_000;

    // Until a whole day has been seen, the hour of the lowest supply may be yet to come.
    private const double MoreInFirstDay = 2;

    private static readonly TimeSpan FirstHour = TimeSpan.FromHours(1);

    private readonly Observations supply = new();
    private readonly WatchedAlarms alarms;
    private TimeSpan watched;

    public SetWatch(StationModelBuilder model, StationSet set)
        : base(model.Station, set.Name, SuctionOf(set))
    {
        alarms = model.Alarms;
        Pumps = [.. set.Pumps.Select(model.ModelOf)];
        Holds = set.Holds ?? double.NaN;
        Measured? discharge = set.Pumps.Select(pump => pump.Discharge?.Pressure).FirstOrDefault(pressure => pressure?.Name is not null);
        Pressure = discharge is null ? null : model.Gauge(discharge);
        Suction = SuctionOf(set) is { } suction ? model.Gauge(suction) : null;
    }

    public PumpModel[] Pumps { get; }

    /// <summary>NaN for a plain group.</summary>
    public double Holds { get; }

    /// <summary>The gauge pressure at its discharge; null when no pump has a gauge there.</summary>
    public Signal? Pressure { get; }

    /// <summary>The same at its suction.</summary>
    public Signal? Suction { get; }

    /// <summary>By how much the supply may fall under its lowest usual pressure.</summary>
    public double AllowedFall => Math.Max(MinFall, PartOfSupply * supply.Low) * (watched >= Day ? 1 : MoreInFirstDay);

    /// <summary>The suction pressure under which the supply is failing; NaN in the first hour.</summary>
    public double SupplyLimit => watched >= FirstHour ? supply.Low - AllowedFall : double.NaN;

    /// <summary>The lowest usual suction pressure; NaN until a whole day has been seen.</summary>
    public double LowSupply => watched >= Day ? supply.Low : double.NaN;

    /// <summary>The usual suction pressure, or the best guess at it so far.</summary>
    public double TypicalSupply => supply.Median;

    public override IEnumerable<Signal> Inputs => Suction is null ? [] : [Suction.Value];

    public override IEnumerable<Signal> Outputs => [];

    public override void Update(SignalValues signals, SampleClock clock)
    {
        double suction = signals.ValueOf(Suction);
        if (watched < Day && !double.IsNaN(suction) && !(suction < SupplyLimit) && !alarms.HasCriticalRaised(Part))
        {
            watched += clock.Step;
            supply.Add(suction);
        }
    }

    public override void Forget()
    {
        watched = TimeSpan.Zero;
        supply.Clear();
    }

    protected override void SaveLearned(SavedMemory memory)
    {
        memory.SetDuration("watched_s", watched);
        supply.Save(memory, "supply_pa");
    }

    protected override void RestoreLearned(SavedMemory memory)
    {
        watched = memory.GetDuration("watched_s") ?? TimeSpan.Zero;
        supply.Restore(memory, "supply_pa");
    }

    private static Measured? SuctionOf(StationSet set) => set.Pumps.Select(pump => pump.Suction?.Pressure).FirstOrDefault(pressure => pressure?.Name is not null);
}
