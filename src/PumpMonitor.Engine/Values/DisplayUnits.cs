using System.Globalization;
using PumpMonitor.Stations.Units;

namespace PumpMonitor.Engine.Values;

/// <summary>A unit for a reader, and the straight line to it from the unit in which a value is published.</summary>
public readonly record struct DisplayUnit(string Symbol, double Scale, double Offset);

/// <summary>The units that one reader wants. Every number in an alarm's message is written through this.</summary>
public sealed class DisplayUnits
{
    private readonly bool isUs;
    private readonly bool isGas;
    private readonly bool isInBar;

    private DisplayUnits(bool isUs, bool isGas, bool isInBar = false)
    {
        this.isInBar = isInBar;
        this.isUs = isUs;
        this.isGas = isGas;
    }

    /// <summary>The units of the frames.</summary>
    public static DisplayUnits Metric { get; } = new(isUs: false, isGas: false);

    /// <summary>The units of the frames, but with gauge pressures in bar where the station's gauges are.</summary>
    public static DisplayUnits MetricFor(Station station) =>
        new(isUs: false, isGas: false, isInBar: station.Sensors.Any(sensor => sensor.Unit == UnitTable.Get("barg")));

    public static DisplayUnits Us(bool isGas) => new(isUs: true, isGas);

    public DisplayUnit Of(ValueUnit unit)
    {
        string? usSymbol = isGas ? unit.UsGasSymbol ?? unit.UsSymbol : unit.UsSymbol;
        if (!isUs || usSymbol is null)
        {
            return new DisplayUnit(unit.Symbol, Scale: 1, Offset: 0);
        }

        Unit usUnit = UnitTable.Get(usSymbol);
        return new DisplayUnit(usSymbol, 1 / usUnit.DifferenceToSi(unit.PerSi), usUnit.FromSi(0));
    }

    /// <summary>The number that the reader sees for an SI value.</summary>
    public double Number(double si, ValueUnit unit)
    {
        DisplayUnit shown = Of(unit);
        return (si * unit.PerSi * shown.Scale) + shown.Offset;
    }

    /// <summary>The number without its unit: three significant digits, and more only before the decimal point.</summary>
    public string Digits(double si, ValueUnit unit)
    {
        double number = Number(si, unit);

        // Adding zero turns -0 into 0.
        return Math.Abs(number) >= 100 ? $"{number:F0}" : $"{Math.Round(number, 4) + 0.0:G3}";
    }

    /// <summary>The number and its unit, as in "3.5 m".</summary>
    /// <param name="format">A .NET format such as "F1". Without one, the number is as <see cref="Digits"/> gives it.</param>
    public string Format(double si, ValueUnit unit, string? format = null)
    {
        string digits = format is null ? Digits(si, unit) : Number(si, unit).ToString(format, CultureInfo.InvariantCulture);
        bool isNegativeZero = digits.StartsWith('-') && !digits.AsSpan().ContainsAnyInRange('1', '9');
        return $"{(isNegativeZero ? digits[1..] : digits)} {Of(unit).Symbol}".TrimEnd();
    }

    public string Flow(double cubicMetresPerSecond) => Format(cubicMetresPerSecond, ValueUnit.CubicMetresPerHour);

    /// <summary>A head or a level.</summary>
    public string Head(double metres, string? format = "F1") => Format(metres, ValueUnit.Metres, format);

    /// <summary>A gauge pressure, to about a kilopascal.</summary>
    public string Pressure(double pascals) => isInBar
        ? $"{Math.Round(UnitTable.Get("barg").FromSi(pascals), 2) + 0.0:F2} barg"
        : Format(pascals, MeasuredValues.GaugePressure.ValueUnit, isUs ? "F1" : "F0");

    /// <summary>In seconds, minutes or hours, whichever reads best. It is the same for every reader.</summary>
    public static string Duration(double seconds) => seconds switch
    {
        < 120 => $"{seconds:F0} s",
        < 7200 => $"{seconds / 60:F0} min",
        _ => $"{seconds / 3600:0.#} h",
    };

    public string Power(double watts) => Format(watts, ValueUnit.Kilowatts);
}
