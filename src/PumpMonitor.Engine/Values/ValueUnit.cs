namespace PumpMonitor.Engine.Values;

/// <summary>A unit that values are published in, and what stands in its place for a reader of US units.</summary>
/// <param name="PerSi">The published number for one SI unit.</param>
public sealed record ValueUnit(string Symbol, double PerSi = 1)
{
    public static ValueUnit None { get; } = new("");

    public static ValueUnit Percent { get; } = new("%", 100);

    public static ValueUnit Metres { get; } = new("m") { UsSymbol = "ft", DeviceClass = "distance" };

    public static ValueUnit MetresPerSecond { get; } = new("m/s") { UsSymbol = "ft/s", DeviceClass = "speed" };

    public static ValueUnit CubicMetres { get; } = new("m³") { UsSymbol = "gal", UsGasSymbol = "ft³", DeviceClass = "volume" };

    public static ValueUnit CubicMetresPerHour { get; } = new("m³/h", 3600) { UsSymbol = "gpm", UsGasSymbol = "cfm", DeviceClass = "volume_flow_rate" };

    /// <summary>Electrical power is in kW in the US too.</summary>
    public static ValueUnit Kilowatts { get; } = new("kW", 1e-3) { DeviceClass = "power" };

    public static ValueUnit KilowattHours { get; } = new("kWh", 1 / 3.6e6) { DeviceClass = "energy" };

    public static ValueUnit Hours { get; } = new("h", 1 / 3600.0) { DeviceClass = "duration" };

    public static ValueUnit Minutes { get; } = new("min", 1 / 60.0) { DeviceClass = "duration" };

    public static ValueUnit Seconds { get; } = new("s") { DeviceClass = "duration" };

    /// <summary>Null when the unit is the same in the US.</summary>
    public string? UsSymbol { get; init; }

    /// <summary>Takes the place of <see cref="UsSymbol"/> in a station that moves a gas.</summary>
    public string? UsGasSymbol { get; init; }

    /// <summary>Home Assistant's class for values in this unit. It drops an entity whose unit does not fit its class.</summary>
    public string? DeviceClass { get; init; }

    /// <summary>The symbol as Home Assistant knows it, where that differs.</summary>
    public string? DeviceSymbol { get; init; }
}
