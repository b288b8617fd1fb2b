namespace PumpMonitor.Monitoring.Usual;

/// <summary>What a running pump's load says of the liquid in it.</summary>
internal enum LoadLevel
{
    Unknown,

    /// <summary>Its motor draws next to nothing, so it does not turn, whatever its contact says.</summary>
    Off,

    /// <summary>It draws less than a full pump would even with no flow.</summary>
    Empty,

    /// <summary>It draws what a pump with little or no flow does.</summary>
    Light,

    /// <summary>It draws somewhat less than usual.</summary>
    Reduced,

    /// <summary>It draws what it usually does, or more.</summary>
    Working,
}

/// <summary>Sorts a load against the usual one, or against the nameplate until that is known.</summary>
internal static class LoadLevels
{
    // A motor is chosen with room to spare, so a sound pump draws at least about this part of its nameplate's figure.
    private const double PartOfRated = 0.7;

    // A full radial pump with no flow draws 40 to 55 % of its power at the best flow, and an empty one under a third.
    private const double OffPart = 0.1;
    private const double EmptyPartOfHighPower = 0.38;
    private const double EmptyPartOfLowPower = 0.65;
    private const double LightPartOfLowPower = 0.7;

    // A current falls less than a power does, since part of it magnetises the motor at any load.
    private const double EmptyPartOfCurrent = 0.62;

    // The currents of an empty pump and of a blocked one overlap. So where a well or a tank can tell them apart, less must count as empty.
    private const double SurelyEmptyPartOfCurrent = 0.55;
    private const double LightPartOfCurrent = 0.8;
    private const double WorkingPart = 0.85;

    public static LoadLevel LevelOfLoad(this UsualDuty usual)
    {
        if (usual.Sources.Load is not { } sensor || (sensor.IsCurrent && usual.Sources.IsDrive) || usual.FollowsUnseenDrive)
        {
            return LoadLevel.Unknown;
        }

        double low = usual.LowLoad();
        double high = usual.HasShownLoad ? usual.Loads.High : low;
        double emptyCurrent = usual.Sources.HasOneDuty ? SurelyEmptyPartOfCurrent : EmptyPartOfCurrent;
        double empty = sensor.IsCurrent ? emptyCurrent * low : Math.Min(EmptyPartOfLowPower * low, EmptyPartOfHighPower * high);
        double light = low * (sensor.IsCurrent ? LightPartOfCurrent : LightPartOfLowPower);
        return usual.Now.Load switch
        {
            var load when double.IsNaN(load + low) => LoadLevel.Unknown,
            var load when load < OffPart * low && usual.Sources is { IsDrive: false, IsRunningToldByLoad: false } => LoadLevel.Off,
            var load when load < empty => LoadLevel.Empty,
            var load when load < light => LoadLevel.Light,
            var load when load < WorkingPart * low => LoadLevel.Reduced,
            _ => LoadLevel.Working,
        };
    }

    /// <summary>The lowest load of the sound pump, as far as that is known.</summary>
    public static double LowLoad(this UsualDuty usual) => usual.HasShownLoad ? usual.Loads.Low : PartOfRated * usual.Sources.Load?.Rated ?? double.NaN;

    public static bool IsLightOrEmpty(this LoadLevel level) => level is LoadLevel.Light or LoadLevel.Empty;

    /// <summary>As in "it draws 3.1 A where 5.2 A is usual". Null when its load is not known.</summary>
    public static string? DescribeLoad(this UsualDuty usual, SignalValues signals, DisplayUnits units)
    {
        if (usual.Sources.Load is not { } sensor || !signals[sensor.Signal].IsUsable)
        {
            return null;
        }

        string draws = $"it draws {sensor.Format(signals[sensor.Signal].Value, units)}";
        if (signals[usual.TypicalLoad].IsUsable)
        {
            return $"{draws} where {sensor.Format(signals[usual.TypicalLoad].Value, units)} is usual";
        }

        if (usual.HasShownLoad && !usual.Sources.IsDrive)
        {
            return $"{draws} where it has drawn {sensor.Format(usual.Loads.Median, units)} so far";
        }

        return double.IsNaN(sensor.Rated) ? draws : $"{draws} where its nameplate says {sensor.Format(sensor.Rated, units)}";
    }
}
