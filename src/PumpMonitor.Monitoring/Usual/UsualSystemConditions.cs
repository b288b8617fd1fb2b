using PumpMonitor.Monitoring.Alarms;
using PumpMonitor.Monitoring.Duty;

namespace PumpMonitor.Monitoring.Usual;

/// <summary>
/// Tells a blockage or a burst from a duty that has left its usual range, where no meter or no fixed system curve allows a baseline.
/// A pump moves up its curve when its system asks more head, and down it when that asks less.
/// </summary>
internal sealed class UsualSystemConditions
{
    // Parts of the usual extremes. A meter tells far more than a head does, since the curve is flat.
    private const double LowFlow = 0.88;
    private const double HighFlow = 1.08;
    private const double HighHead = 1.08;
    private const double LowHead = 0.8;
    private const double Deadband = 0.04;

    // The suction must be lower than usual by this many metres, and by this part of a supply's pressure.
    private const double MinSuctionLoss = 1.5;
    private const double PartOfSupply = 0.3;

    private readonly PumpModel pump;
    private readonly UsualDuty usual;

    private UsualSystemConditions(PumpModel pump)
    {
        this.pump = pump;
        usual = pump.Usual;
    }

    private bool IsMetered => usual.Sources.Flow is not null;

    private bool HasUsualDuty => usual.IsLearned && (usual.Cycles || pump.Settings.FeedsNetwork);

    private double SuctionLoss => usual.Suctions.Low - usual.Now.Suction;

    /// <returns>Null for a pump whose tank or set watches its system, and for one that has no usual duty.</returns>
    public static UsualSystemConditions? Of(AlarmContext context)
    {
        PumpModel pump = context.Pump;
        bool hasUsualDuty = pump.Settings.FeedsNetwork || (pump.Runs is { CanStop: true } && pump.Usual.Sources.HasOwnHead);
        return hasUsualDuty && context.Station.SetOf(pump.Settings)?.Holds is null ? new UsualSystemConditions(pump) : null;
    }

    public StatelessCondition? SuctionBlockage() => usual.Sources.Suction is not { } suction ? null : new()
    {
        Reads = [suction],
        Rule = _ => WhileComparable(EvaluateSuction()),
        WhenPresent = (_, units) => new(
            $"The suction of {pump.Name} is {units.Head(usual.Suctions.Median - usual.Now.Suction)} lower than usual.",
            "Clean the strainer or basket and the foot valve, and see that the suction valve is fully open. A low level or supply looks the same."),
        WhenAbsent = $"The suction of {pump.Name} shows no blockage.",
    };

    public StatelessCondition? DischargeBlockage() => usual.Sources.Head is not { } head ? null : new()
    {
        Reads = [.. new[] { head, usual.Sources.Flow }.OfType<Signal>()],
        Rule = _ => WhileComparable(EvaluateDischarge()),
        WhenPresent = (_, units) => new(
            $"{pump.Name} works against more head than usual: {DescribeDuty(units)}.",
            "Look for a throttled valve, a clogged filter or a stuck check valve."
            + (usual.Sources.Suction is null ? " With no suction gauge, a blocked suction looks the same." : "")),
        WhenAbsent = $"The discharge of {pump.Name} shows no blockage.",
        Numbers = _ => Numbers(),
    };

    public StatelessCondition? Burst()
    {
        Signal? witness = usual.Sources.Flow ?? (usual.Sources.Head is null ? null : usual.Sources.Load?.Signal);
        return witness is null ? null : new()
        {
            Reads = [.. new[] { witness, usual.Sources.Head }.OfType<Signal>()],
            Rule = _ => WhileComparable(EvaluateBurst()),
            WhenPresent = (_, units) => new(
                $"{pump.Name} works against less head than usual: {DescribeDuty(units)}.",
                "Look for a burst main, an open hydrant or drain, or a valve opened further." + (IsMetered ? "" : " A badly worn pump looks the same.")),
            WhenAbsent = $"The main of {pump.Name} shows no sign of a burst.",
            Numbers = _ => Numbers(),
        };
    }

    private ConditionState WhileComparable(ConditionState state)
    {
        if (!HasUsualDuty)
        {
            return ConditionState.Absent;
        }

        return usual.IsComparable && usual.LevelOfLoad() is not (LoadLevel.Off or LoadLevel.Empty) ? state : ConditionState.Unknown;
    }

    // More flow also deepens the suction, and then the head falls.
    private ConditionState EvaluateSuction()
    {
        if (usual.Now.Flow > usual.Flows.High * HighFlow || (!IsMetered && usual.Now.Head < LowHead * usual.Heads.Low))
        {
            return ConditionState.Unknown;
        }

        double limit = Math.Max(MinSuctionLoss, PartOfSupply * usual.Suctions.Low);
        return Threshold.Above(SuctionLoss, limit, limit / 3);
    }

    private ConditionState EvaluateDischarge()
    {
        // What the suction has lost is no fault of the discharge.
        double head = usual.Now.Head - (double.MaxNumber(0, SuctionLoss) / (usual.Now.Speed * usual.Now.Speed));
        if (!IsMetered)
        {
            return Threshold.Above(head / usual.Heads.High, HighHead, Deadband);
        }

        // A worn pump gives less flow too, but at less head.
        ConditionState byFlow = Threshold.Below(usual.Now.Flow / usual.Flows.Low, LowFlow, Deadband);
        ConditionState byHead = Threshold.Above(head / usual.Heads.High, 1, Deadband);
        return Threshold.Both(byFlow, byHead);
    }

    private ConditionState EvaluateBurst()
    {
        if (IsMetered)
        {
            return Threshold.Above(usual.Now.Flow / usual.Flows.High, HighFlow, Deadband);
        }

        // Air and cavitation take head too, but they also take load.
        return Threshold.Both(
            Threshold.Below(usual.Now.Head / usual.Heads.Low, LowHead, Deadband),
            Threshold.Above(usual.Now.Load / usual.Loads.Low, 1 - Deadband, deadband: 0));
    }

    private string DescribeDuty(DisplayUnits units)
    {
        double n = usual.Now.Speed;
        return IsMetered
            ? $"it delivers {units.Flow(n * usual.Now.Flow)}, where {units.Digits(n * usual.Flows.Low, ValueUnit.CubicMetresPerHour)} to "
                + $"{units.Flow(n * usual.Flows.High)} is usual"
            : $"it makes {units.Head(n * n * usual.Now.Head)}, where {units.Head(n * n * usual.Heads.Median)} is usual";
    }

    private AlarmValue[] Numbers()
    {
        double n = usual.Now.Speed;
        return [new(MeasuredValues.Flow, n * usual.Now.Flow), new(DutyValues.Head, n * n * usual.Now.Head)];
    }
}
