namespace PumpMonitor.Engine.Alarms;

/// <summary>Holds a value against a limit. The result is unknown when either is NaN.</summary>
public static class Threshold
{
    /// <summary>Present when the value is below the limit, and absent when it is above it by the deadband.</summary>
    public static ConditionState Below(double value, double limit, double deadband)
    {
        if (double.IsNaN(value - limit))
        {
            return ConditionState.Unknown;
        }

        if (value < limit)
        {
            return ConditionState.Present;
        }

        return value < limit + deadband ? ConditionState.InDeadband : ConditionState.Absent;
    }

    /// <summary>Present when the value is above the limit, and absent when it is below it by the deadband.</summary>
    public static ConditionState Above(double value, double limit, double deadband) => Below(-value, -limit, deadband);

    /// <summary>For a value with two limits. Unknown prevails, then present, then the deadband.</summary>
    public static ConditionState Either(ConditionState first, ConditionState second) => first < second ? first : second;

    /// <summary>For a cause that needs two signs. Unknown prevails, then absent, then the deadband.</summary>
    public static ConditionState Both(ConditionState first, ConditionState second)
    {
        if (first == ConditionState.Unknown || second == ConditionState.Unknown)
        {
            return ConditionState.Unknown;
        }

        return first > second ? first : second;
    }
}
