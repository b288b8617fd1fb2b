namespace PumpMonitor.Monitoring.Cavitation;

/// <summary>Tells from a cavitation alarm's own values what took the pump's margin, so that the right alarm can lead.</summary>
internal static class CavitationCauses
{
    // Metres of margin. A smaller loss may be an instrument's error.
    private const double MinStarvingLoss = 0.5;

    // Metres by which a level must fall to take a noticeable part of the flow.
    private const double MinFallThatTakesFlow = 1;

    /// <summary>Whether the margin was lost on the suction side, and not to a higher flow.</summary>
    public static bool IsStarved(AlarmState alarm) =>
        MarginLossValues.Shares.Any(share => alarm.ValueOf(share) > MinStarvingLoss) && !IsMostly(alarm, MarginLossValues.ToFlow);

    public static bool HasLevelFallenFar(AlarmState alarm) =>
        alarm.ValueOf(MarginLossValues.ToLevel) > MinFallThatTakesFlow && IsMostly(alarm, MarginLossValues.ToLevel);

    /// <summary>For a fault that takes margin in one way: it explains both cavitation alarms if that way took the most.</summary>
    public static Explanation ExplainsIfMostly(ValueDefinition share) => new(CavitationAlarms.Cavitation, CavitationAlarms.Risk)
    {
        IfFollower = alarm => IsMostly(alarm, share),
        When = $"if `{share.Key}` is the greatest loss",
    };

    /// <summary>All of a station's pumps feel the liquid's temperature, and pumps in one well feel its level.</summary>
    public static bool AreOneFault(Station station, AlarmState first, AlarmState second)
    {
        bool AreBothMostly(ValueDefinition share) => IsMostly(first, share) && IsMostly(second, share);
        string? LevelSensorOf(AlarmState alarm) => station.PumpNamed(alarm.Part).Source?.Level.Name;

        bool shareWell = LevelSensorOf(first) is { } level && level == LevelSensorOf(second);
        bool shareCause = AreBothMostly(MarginLossValues.ToTemperature) || (shareWell && AreBothMostly(MarginLossValues.ToLevel));
        return IsStarved(first) && IsStarved(second) && shareCause;
    }

    // When the shares are not known, nothing speaks against any of them.
    private static bool IsMostly(AlarmState alarm, ValueDefinition share)
    {
        double loss = double.MaxNumber(0, alarm.ValueOf(share));
        return !MarginLossValues.Shares.Any(other => alarm.ValueOf(other) > loss);
    }
}
