namespace PumpMonitor.Simulation.Plant;

public enum Control
{
    /// <summary>Metres by which every source stands above its normal level.</summary>
    LevelChange,

    /// <summary>Of the fluid, in °C.</summary>
    Temperature,

    /// <summary>The sensors' noise, as a multiple of the usual.</summary>
    Noise,

    /// <summary>The absolute pressure over every source, as a multiple of the usual.</summary>
    SourcePressure,

    /// <summary>Into every well, as a multiple of the usual.</summary>
    Inflow,

    /// <summary>The use of water from every tank and set, as a multiple of the usual.</summary>
    Demand,

    /// <summary>A tap or a leak that stays open, as a part of one pump's flow.</summary>
    Draw,

    /// <summary>The part of its air that a pressure tank has lost.</summary>
    Waterlogged,

    /// <summary>The open fraction of a pump's discharge valve, or of a bench's one valve.</summary>
    Valve,

    /// <summary>The blocked fraction of a pump's suction strainer.</summary>
    Strainer,

    /// <summary>Relative to the speed of the pump's curve.</summary>
    Speed,

    /// <summary>The part of its head that a pump has lost, at the same power.</summary>
    Wear,

    /// <summary>The part by which a pump's power has grown, at the same head.</summary>
    Drag,

    /// <summary>The part of a pump that is full of air.</summary>
    Air,

    /// <summary>The part of the main's lift and friction that a break has cut off.</summary>
    Burst,

    /// <summary>What runs back through a stopped pump, as a part of its design flow.</summary>
    Backflow,

    /// <summary>The part of an impeller's passages that rags have closed.</summary>
    Rags,
}

/// <summary>The state of everything that a scenario can move. The controls from the valve on exist once for each pump.</summary>
public sealed class Controls
{
    private readonly double[] values;

    internal Controls(int pumps)
    {
        Count = Math.Max(1, pumps);
        values = new double[Count * Enum.GetValues<Control>().Length];
    }

    /// <summary>A station without pumps has one set, for its bench flow.</summary>
    public int Count { get; }

    public double this[Control control, int pump = 0]
    {
        get => values[IndexOf(control, pump)];
        set => values[IndexOf(control, pump)] = value;
    }

    public Controls Copy()
    {
        Controls copy = new(Count);
        values.CopyTo(copy.values, 0);
        return copy;
    }

    internal bool SameAs(Controls? other) => other is not null && values.SequenceEqual(other.values);

    private int IndexOf(Control control, int pump) => ((int)control * Count) + (control >= Control.Valve ? pump : 0);
}
