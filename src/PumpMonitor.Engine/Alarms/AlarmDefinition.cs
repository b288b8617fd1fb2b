namespace PumpMonitor.Engine.Alarms;

public enum Severity
{
    Warning,
    Critical,
}

/// <summary>Alarms that another one accounts for, on the same part or on a pump and its own meter, pipes, well, tank or set.</summary>
public sealed record Explanation(params IReadOnlyList<AlarmDefinition> Followers)
{
    /// <summary>What must be true of the alarm that is explained.</summary>
    public Func<AlarmState, bool> IfFollower { get; init; } = _ => true;

    /// <summary>What must be true of the alarm that explains it.</summary>
    public Func<AlarmState, bool> IfLeader { get; init; } = _ => true;

    /// <summary>Those conditions in the manual's words.</summary>
    public string? When { get; init; }
}

/// <summary>A kind of alarm, with the defaults that a station file may change.</summary>
/// <param name="kind">The second half of an alarm's id. It never changes once released.</param>
public class AlarmDefinition(string kind)
{
    public static TimeSpan DefaultOnDelay { get; } = TimeSpan.FromSeconds(3);

    public string Kind => kind;

    public Severity Severity { get; init; }

    public TimeSpan OnDelay { get; init; } = DefaultOnDelay;

    /// <summary>Whether it stays active after its cause has gone, until it is acknowledged.</summary>
    public bool Latches { get; init; }

    /// <summary>Says what is wrong with a pump. It is the title of the alarm's message.</summary>
    public Headline? Headline { get; init; }

    /// <summary>Whether it tells of a fault in an instrument or in the monitor, and not in the plant.</summary>
    public bool IsOfEquipment { get; init; }

    /// <summary>The alarms that it explains. This is a function, since two alarms may each name the other.</summary>
    public Func<IEnumerable<Explanation>> Explains { get; init; } = () => [];

    /// <summary>When several alarms could explain another, the one with the lowest precedence does. The manual lists them in this order.</summary>
    public int Precedence { get; init; } = int.MaxValue;

    /// <summary>Whether two alarms of this kind, on different parts, are one fault. The first in the station's order then leads.</summary>
    public Func<Station, AlarmState, AlarmState, bool> AreOneFault { get; init; } = (_, _, _) => false;

    public override string ToString() => kind;
}
