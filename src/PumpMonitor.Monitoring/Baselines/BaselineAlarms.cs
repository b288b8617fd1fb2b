using PumpMonitor.Monitoring.Alarms;
using PumpMonitor.Monitoring.Cavitation;
using PumpMonitor.Monitoring.Cycling;
using PumpMonitor.Monitoring.Duty;
using PumpMonitor.Monitoring.Sets;
using PumpMonitor.Monitoring.Tanks;
using PumpMonitor.Monitoring.Usual;
using PumpMonitor.Monitoring.Wells;
using PumpMonitor.Stations.Pumps;
using PumpMonitor.Stations.Settings;

namespace PumpMonitor.Monitoring.Baselines;

/// <summary>The alarms on a pump or its system that has changed since the baseline.</summary>
public static class BaselineAlarms
{
    private const string Since = "since its [baseline](diagnosis.md#pump-or-system)";
    private const string AtLeastHelp = "A change that must be passed too, besides the uncertainty.";

    private static readonly SettingDefinition<double> AtLeastPercent = Define.Amount("at_least", "0 %", "100 %", AtLeastHelp).WithDefault("0 %");
    private static readonly SettingDefinition<double> AtLeastMetres = Define.Amount("at_least", "0 m", "100 m", AtLeastHelp).WithDefault("0 m");

    public static BuiltInAlarm BaselineMismatch { get; } = new("baseline_mismatch")
    {
        OnDelay = TimeSpan.FromSeconds(30),
        Headline = new("does not fit its baseline", "do not fit their baselines"),
        When = $"It seems to have gained head {Since}, so an instrument is wrong",
        Settings = [AtLeastPercent],
        NeedsBaseline = true,
        Precedence = 30,
        Explains = () => [new(EfficiencyLoss!, SuctionBlockage!, DischargeBlockage!, PipeBurst!, DutyAlarms.RunOut, DutyAlarms.OffBep)],
        CreateCondition = context => DriftCondition.Create(context, [BaselineValues.HeadDeficit], Drift.Down, AtLeastPercent, change => new(
            $"{context.Part} seems to make {change} more head than at its baseline, and a pump does not improve.",
            "Its flow meter reads high, its speed low, or a gauge is wrong; or a log's rows average running with standing. "
            + "After an overhaul, learn the baseline again.")),
    };

    public static BuiltInAlarm PumpWear { get; } = new("pump_wear")
    {
        OnDelay = TimeSpan.FromMinutes(5),
        Headline = Headline.Has("lost head"),
        When = $"It has lost head {Since}. For a drive with gauges and no meter: it draws less than it used to at this speed and head",
        Settings = [AtLeastPercent],
        NeedsBaseline = true,
        Precedence = 110,
        Explains = () => [new(EfficiencyLoss!, LoadAlarms.Underload), DutyAlarms.ExplainsLowFlow()],
        CreateCondition = context => DriftCondition.Create(context, [BaselineValues.HeadDeficit], Drift.Up, AtLeastPercent, change => new(
            $"{context.Part} makes {change} less head than at its baseline, at the same flow and speed.",
            ActionOnWear(context.Station, context.Pump.Settings)), UnderVacuum.Waits)
            ?? (AlarmCondition?)LoadAlarms.CreateWear(context),
    };

    public static BuiltInAlarm GasOrCavitation { get; } = new("gas_or_cavitation")
    {
        OnDelay = TimeSpan.FromSeconds(30),
        Headline = Headline.Is("losing head to gas or cavitation"),
        When = $"It has lost head {Since}, with its inlet under 0.6 bar absolute and 0.1 bar lower than it was then",
        NeedsBaseline = true,
        Precedence = 105,
        Explains = () => [new(EfficiencyLoss!), DutyAlarms.ExplainsLowFlow()],
        CreateCondition = context => DriftCondition.Create(
            context, [BaselineValues.HeadDeficit, BaselineValues.UnexplainedLoss], Drift.Up, atLeast: null, change => new(
                $"{context.Part} is losing head to gas or cavitation: it makes {change} less than at its baseline, under a much deeper suction vacuum.",
                "Raise the suction level, clear the strainer and the suction line, and look for joints that draw air. "
                + "Suspect wear only if the head stays low once the vacuum has eased."), UnderVacuum.AppliesOnly),
    };

    public static BuiltInAlarm EfficiencyLoss { get; } = new("efficiency_loss")
    {
        OnDelay = TimeSpan.FromMinutes(5),
        Headline = Headline.Has("lost efficiency"),
        When = $"It has lost efficiency {Since}",
        Settings = [AtLeastPercent],
        NeedsBaseline = true,
        CreateCondition = context => DriftCondition.Create(context, [BaselineValues.EfficiencyDeficit], Drift.Up, AtLeastPercent, change => new(
            $"{context.Part} is {change} less efficient than at its baseline, at the same duty.",
            "Look for rubbing, rags, tight packing, or a failing bearing or motor. Check its power and flow meters first.")),
    };

    public static BuiltInAlarm SuctionBlockage { get; } = new("suction_blockage")
    {
        OnDelay = TimeSpan.FromSeconds(30),
        Headline = Headline.Has("a blocked suction"),
        When = $"Its suction side has come to lose more {Since}. With no meter: its suction is far lower than usual",
        Settings = [AtLeastMetres],
        NeedsBaseline = true,
        Precedence = 70,
        Explains = () => [CavitationCauses.ExplainsIfMostly(MarginLossValues.ToSuction), new(GasOrCavitation, LoadAlarms.Underload), DutyAlarms.ExplainsLowFlow()],
        AreOneFault = (station, first, second) => SharePipe(station.PumpNamed(first.Part).Source, station.PumpNamed(second.Part).Source),
        CreateCondition = context => DriftCondition.Create(context, [BaselineValues.ExtraSuctionLoss], Drift.Up, AtLeastMetres, change => new(
            $"The suction side of {context.Part} loses {change} more than at its baseline, at the same flow.",
            $"Clean the strainer and the foot valve, and see that the suction valve is fully open.{LevelCaveat(context.Pump.Settings.Source!, "lower")}"))
            ?? (AlarmCondition?)UsualSystemConditions.Of(context)?.SuctionBlockage(),
    };

    public static BuiltInAlarm DischargeBlockage { get; } = new("discharge_blockage")
    {
        OnDelay = TimeSpan.FromMinutes(1),
        Headline = Headline.Has("a throttled or blocked discharge"),
        When = $"Its discharge side has come to ask more head {Since}. With no meter, or into a `network`: it works far higher on its curve than usual",
        Settings = [AtLeastMetres],
        NeedsBaseline = true,
        Precedence = 60,
        Explains = () => [new(LoadAlarms.Underload), DutyAlarms.ExplainsLowFlow()],
        AreOneFault = ShareMain,
        CreateCondition = context => DriftCondition.Create(context, [BaselineValues.ExtraDischargeLoss], Drift.Up, AtLeastMetres, change => new(
            $"The discharge side of {context.Part} asks {change} more head than at its baseline, at the same flow.",
            "The fault is in the system, not the pump: look for a throttled valve, a stuck check valve, trapped air or deposits."
            + LevelCaveat(context.Pump.Settings.Destination!, "higher")))
            ?? (AlarmCondition?)UsualSystemConditions.Of(context)?.DischargeBlockage(),
    };

    public static BuiltInAlarm PipeBurst { get; } = new("pipe_burst")
    {
        Watches = [PartKind.Pump, PartKind.Tank, PartKind.Set],
        OnDelay = TimeSpan.FromMinutes(1),
        Headline = new("may have a burst main", "may have a burst main"),
        When = $"Its discharge side has come to ask less head {Since}, or it delivers far more than usual. "
            + "A tank or a set has a low pressure for 3 min although its pumps work at full load",
        Settings = [AtLeastMetres],
        NeedsBaseline = true,
        Precedence = 80,
        Explains = () =>
        [
            new(DutyAlarms.RunOut, LoadAlarms.Overload, LongRunAlarm.Definition, LowPressureAlarm.Definition, SetAlarms.LowSuction, TankAlarms.Leak),
            DutyAlarms.ExplainsHighFlow(),
            CavitationCauses.ExplainsIfMostly(MarginLossValues.ToFlow),
        ],
        AreOneFault = ShareMain,
        CreateCondition = CreateBurst,
    };

    public static BuiltInAlarm LowOutput { get; } = new("low_output")
    {
        OnDelay = TimeSpan.FromMinutes(5),
        Headline = new("delivers less than it used to", "deliver less than they used to"),
        When = $"With no discharge gauge: head has gone missing {Since}, in the pump or in its pipes. "
            + "In a well: two of its last three runs gave clearly less than its usual flow",
        Settings = [AtLeastMetres],
        NeedsBaseline = true,
        Precedence = 120,
        Explains = () => [new(LoadAlarms.Underload, LoadAlarms.Overload, LongRunAlarm.Definition, WellAlarms.HighLevel), DutyAlarms.ExplainsLowFlow()],
        CreateCondition = context => DriftCondition.Create(context, [BaselineValues.UnexplainedLoss], Drift.Up, AtLeastMetres, change => new(
            $"{context.Part} delivers less than at its baseline for these levels and this speed: {change} of head is missing.",
            $"The pump is worn or clogged, or its pipes are throttled or blocked.{LevelCaveat(context.Pump.Settings.Destination!, "higher")} "
            + "A discharge gauge would tell which."), UnderVacuum.Waits)
            ?? (AlarmCondition?)WellPumpConditions.LowOutput(context),
    };

    internal static IReadOnlyList<AlarmDefinition> All { get; } =
        [BaselineMismatch, PumpWear, GasOrCavitation, EfficiencyLoss, SuctionBlockage, DischargeBlockage, PipeBurst, LowOutput];

    private static AlarmCondition? CreateBurst(AlarmContext context)
    {
        if (context.Model.Tanks.TryGetValue(context.Part, out TankWatch? tank))
        {
            return TankAlarms.CreateBurst(tank.Balance);
        }

        if (context.Model.Sets.TryGetValue(context.Part, out SetWatch? set))
        {
            return SetAlarms.CreateBurst(set);
        }

        AlarmCondition? sinceBaseline = DriftCondition.Create(
            context, [BaselineValues.ExtraDischargeLoss, BaselineValues.UnexplainedLoss], Drift.Down, AtLeastMetres, change => new(
                $"The discharge side of {context.Part} asks {change} less head than at its baseline, at the same flow.",
                "Look for a burst or leaking main, an open bypass or drain, or a valve opened further."
                + LevelCaveat(context.Pump.Settings.Destination!, "lower")
                + (!context.Pump.Settings.IsHeadMeasured ? " With no discharge gauge, a pump that has cleared itself of rags looks the same." : "")));
        return sinceBaseline ?? WellPumpConditions.Burst(context) ?? UsualSystemConditions.Of(context)?.Burst();
    }

    private static string ActionOnWear(Station station, StationPump pump)
    {
        string noGauge = pump.Suction is null ? "; with no suction gauge, a blocked suction looks the same" : "";
        string sharedMeter = station.SharingFlowWith(pump).Count > 1 ? ", and that no flow runs back through a stopped pump on the same meter" : "";
        return $"The fault is in the pump, not the system: look for a worn or clogged impeller, worn wear rings, or air{noGauge}. "
            + $"Check its flow meter and gauges first{sharedMeter}.";
    }

    /// <returns>A sentence with a space before it, or nothing for a level that is measured.</returns>
    private static string LevelCaveat(Surface surface, string higherOrLower) =>
        surface.Level.Name is null ? $" A {higherOrLower} level than the station file gives looks the same." : "";

    // Pumps on one main all see its blockage or its burst.
    private static bool ShareMain(Station station, AlarmState first, AlarmState second) =>
        SharePipe(DestinationOf(station, first.Part), DestinationOf(station, second.Part));

    private static Surface? DestinationOf(Station station, string part) => station.Pumps.FirstOrDefault(pump => pump.Name == part)?.Destination;

    private static bool SharePipe(Surface? first, Surface? second) => first is not null && second is not null && first.Pipes.Intersect(second.Pipes).Any();
}
