using PumpMonitor.Monitoring.Alarms;
using PumpMonitor.Monitoring.Baselines;
using PumpMonitor.Monitoring.Cycling;
using PumpMonitor.Monitoring.NoFlow;
using PumpMonitor.Monitoring.Running;
using PumpMonitor.Monitoring.Sets;
using PumpMonitor.Monitoring.Tanks;
using PumpMonitor.Monitoring.Usual;
using PumpMonitor.Monitoring.Wells;

namespace PumpMonitor.Monitoring.Coverage;

/// <summary>When an alarm can first raise on a new station, from the soonest to the latest.</summary>
public enum Readiness
{
    FirstRun,
    AfterTenRuns,
    AfterADay,

    /// <summary>It waits for runs of a pump that is never seen to stop.</summary>
    Never,
}

/// <summary>Tells which alarms wait for what is usual to be learned. What physics or the station file gives is judged from the first run.</summary>
internal static class AlarmReadiness
{
    public static Readiness Of(StationModel model, AlarmWatch alarm)
    {
        string part = alarm.Rule.Part;
        if (model.Pumps.TryGetValue(part, out PumpModel? pump))
        {
            return OfPump(model, pump, alarm);
        }

        if (model.Wells.TryGetValue(part, out WellBalance? well))
        {
            return OfWell(well, alarm.Rule.Definition);
        }

        if (model.Tanks.TryGetValue(part, out TankWatch? tank))
        {
            return OfTank(model, tank.Balance, alarm.Rule.Definition);
        }

        return model.Sets.TryGetValue(part, out SetWatch? set) ? OfSet(model, set, alarm.Rule.Definition) : Readiness.FirstRun;
    }

    private static Readiness OfPump(StationModel model, PumpModel pump, AlarmWatch alarm)
    {
        Readiness ofRuns = pump.Runs.CanStop ? Readiness.AfterTenRuns : Readiness.Never;
        return alarm.Rule.Definition switch
        {
            _ when alarm.Condition is DriftCondition => OfDuty(model, pump),
            var kind when kind == DryRunAlarm.Definition => OfDryRun(model, pump),
            var kind when kind == DeadHeadAlarm.Definition => OfDeadHead(model, pump),
            var kind when kind == LoadAlarms.Underload => OfDuty(model, pump),
            var kind when kind == LoadAlarms.Overload => OfLoad(model, pump),
            var kind when kind == LongRunAlarm.Definition => HasStatedLongestRun(model, pump) ? Readiness.FirstRun : ofRuns,
            var kind when kind == UnevenDutyAlarm.Definition => ofRuns,
            var kind when kind == ReverseFlowAlarm.Definition => alarm.Condition is ReverseFlowAlarm ? Readiness.FirstRun : ofRuns,
            BuiltInAlarm { NeedsBaseline: true } => pump.InWell is null ? OfDuty(model, pump) : ofRuns,
            _ => Readiness.FirstRun,
        };
    }

    private static Readiness OfDuty(StationModel model, PumpModel pump)
    {
        bool followsDemand = pump.Settings.FeedsNetwork || model.Station.SetOf(pump.Settings)?.Holds is not null;
        return followsDemand || pump.Usual.Sources.IsDrive || !pump.Runs.CanStop ? Readiness.AfterADay : Readiness.AfterTenRuns;
    }

    private static Readiness OfLoad(StationModel model, PumpModel pump) =>
        pump.Usual.Sources.Load?.Rated > 0 ? Readiness.FirstRun : OfDuty(model, pump);

    private static Readiness OfDryRun(StationModel model, PumpModel pump)
    {
        bool isToldByHead = pump.State.GaugeHead is not null && (pump.Curve?.HighestHead ?? pump.Settings.Nameplate?.ShutOffHead) is not null;
        bool isToldByCurve = pump.Usual.Sources.Load is { IsCurrent: false } && pump.Curve?.Power is not null;
        if (isToldByHead || isToldByCurve)
        {
            return Readiness.FirstRun;
        }

        // Without a power, a well tells it by a level under the usual stop.
        return pump is { InWell: not null, Usual.Sources.Load: null or { IsCurrent: true } } ? Readiness.AfterTenRuns : OfLoad(model, pump);
    }

    private static Readiness OfDeadHead(StationModel model, PumpModel pump)
    {
        bool hasFlow = pump.State.MeasuredFlow is not null || pump is { Flow: not null, Tank: null };
        if (pump.InWell is not null || (hasFlow && (pump.Curve?.NominalFlow ?? pump.Settings.Nameplate?.Flow) is not null))
        {
            return Readiness.FirstRun;
        }

        // A meter alone is held against the flow of the pump's usual runs.
        return !pump.Runs.CanStop && pump.Usual.Sources.Load is null ? Readiness.Never : OfDuty(model, pump);
    }

    private static bool HasStatedLongestRun(StationModel model, PumpModel pump) =>
        model.Station.Settings<AlarmSettings>().OptionsOf(pump.Name, LongRunAlarm.Definition)?.Get(LongRunAlarm.After) is not null;

    private static Readiness OfWell(WellBalance well, AlarmDefinition kind)
    {
        bool waits = kind == WellAlarms.HighInflow || (kind == NoPumpStartsAlarm.Definition && well.Well.HighLevel is null);
        return waits ? Readiness.AfterTenRuns : Readiness.FirstRun;
    }

    private static Readiness OfTank(StationModel model, TankBalance tank, AlarmDefinition kind)
    {
        Readiness ofRuns = tank.CanTellPumping ? Readiness.AfterTenRuns : Readiness.Never;
        Readiness ofCutIn = tank.Tank.CutIn is null ? ofRuns : Readiness.FirstRun;
        if (kind == TankAlarms.Waterlogged)
        {
            bool isSized = tank.Tank is { Volume: not null, CutIn: not null, CutOut: not null }
                && (tank.Pumps[0].Curve?.NominalFlow ?? tank.Pumps[0].Settings.Nameplate?.Flow) is not null;
            return isSized ? Readiness.FirstRun : ofRuns;
        }

        if (kind == BaselineAlarms.PipeBurst)
        {
            return tank.Pumps.Select(pump => OfLoad(model, pump)).Append(ofCutIn).Max();
        }

        return kind == LowPressureAlarm.Definition || kind == NoPumpStartsAlarm.Definition ? ofCutIn : Readiness.FirstRun;
    }

    private static Readiness OfSet(StationModel model, SetWatch set, AlarmDefinition kind)
    {
        if (kind == BaselineAlarms.PipeBurst)
        {
            return set.Pumps.Max(pump => OfLoad(model, pump));
        }

        return kind == SetAlarms.LowSuction ? Readiness.AfterADay : Readiness.FirstRun;
    }
}
