using PumpMonitor.Stations.Units;

namespace PumpMonitor.Sensors.Analog;

/// <summary>A transducer's electrical output, and how it reaches the converter.</summary>
/// <param name="Signal">Amperes or volts at the two ends of the sensor's range.</param>
/// <param name="VoltsPerUnit">At the converter's input: the shunt in ohms, or the divider's ratio.</param>
/// <param name="TakesSquareRoot">Whether the signal is the square root of the fraction of range.</param>
public sealed record AnalogSignal(bool IsCurrent, SensorRange Signal, double VoltsPerUnit, SensorRange Range, bool TakesSquareRoot)
{
    // Of the span. A signal further out than this is a fault of the wiring, not a measurement.
    private const double AllowedBeyondSignal = 0.1;

    public string RawUnit => IsCurrent ? "mA" : "V";

    /// <summary>The most that the converter must see, to tell a high reading from a failure.</summary>
    public double MaxVolts => VoltsPerUnit * (IsStandardLoop ? 0.021 : Signal.Max);

    /// <summary>4-20 mA, which has the failure levels of NAMUR NE 43.</summary>
    public bool IsStandardLoop => IsCurrent && Math.Abs(Signal.Min - 0.004) < 1e-9 && Math.Abs(Signal.Max - 0.020) < 1e-9;

    /// <param name="fixedShunt">For a receiver that has its own.</param>
    public static AnalogSignal? Read(Section sensor, SensorRange? range, double? fixedShunt = null)
    {
        sensor.Required("range", "[0 barg, 6 barg]");
        bool takesSquareRoot = sensor.Optional("square_root")?.Flag() ?? false;
        Setting? setting = sensor.Required("signal", "[4 mA, 20 mA]");
        Dimension[] kinds = fixedShunt is null ? [Dimension.Current, Dimension.Voltage] : [Dimension.Current];
        if (setting?.Pair("[4 mA, 20 mA] or [0.5 V, 4.5 V]") is not var (first, second)
            || (first.Quantity(kinds), second.Quantity(kinds)) is not ({ } low, { } high))
        {
            sensor.SkipUnknownKeys();
            return null;
        }

        bool isCurrent = low.Unit.Dimension == Dimension.Current;
        double? voltsPerUnit = isCurrent ? fixedShunt ?? sensor.Required("shunt", "120 ohm")?.Amount("0.01 ohm", "10 kohm") : ReadDivider(sensor);
        if (low.Unit.Dimension != high.Unit.Dimension || low.Si < 0 || low.Si >= high.Si || high.Si > (isCurrent ? 0.1 : 60))
        {
            setting.Refuse("'signal' takes a low and a higher current up to 100 mA, or voltage up to 60 V, such as [4 mA, 20 mA]. "
                + "For a reverse-acting sensor, reverse its 'range'.");
            return null;
        }

        return voltsPerUnit is null || range is null ? null
            : new AnalogSignal(isCurrent, new SensorRange(low.Si, high.Si), voltsPerUnit.Value, range.Value, takesSquareRoot);
    }

    /// <summary>Reads <c>divider</c>: the part of the voltage that reaches the converter, or the two resistors.</summary>
    public static double? ReadDivider(Section section)
    {
        if (section.Optional("divider") is not { IsSection: true } setting)
        {
            return section.Optional("divider") is { } ratio ? ratio.Number(0.001, 1) : 1;
        }

        Section resistors = setting.Section()!;
        double? series = resistors.Required("series", "10 kohm")?.Amount("1 ohm", "1000 kohm");
        double? toGround = resistors.Required("to_ground", "10 kohm")?.Amount("1 ohm", "1000 kohm");
        return toGround / (series + toGround);
    }

    /// <summary>The reading at a voltage on the converter's input.</summary>
    public Sample Scale(double volts)
    {
        double signal = volts / VoltsPerUnit, fraction = Signal.FractionAt(signal), raw = IsCurrent ? 1000 * signal : signal;
        double value = Range.At(TakesSquareRoot ? Math.Pow(Math.Max(0, fraction), 2) : fraction);
        return new Sample(IsStandardLoop ? JudgeLoop(raw, value) : Judge(signal, fraction, value), raw, RawUnit);
    }

    private Reading Judge(double signal, double fraction, double value) =>
        Signal.Min > 0 && signal < Signal.Min / 2 ? Reading.Bad("open wire or no supply", QualityReasons.OpenCircuit)
        : fraction < -AllowedBeyondSignal ? Reading.Bad("its signal is far too low: a wiring fault, or reversed wires", QualityReasons.WiringFault)
        : fraction > 1 + AllowedBeyondSignal ? Reading.Bad("its signal is far too high: shorted to the supply, or its ground is open", QualityReasons.WiringFault)
        : value;

    private static Reading JudgeLoop(double milliamps, double value) => milliamps switch
    {
        < -1 => Reading.Bad("the loop's wires are reversed at the converter", QualityReasons.WiringFault),
        < 1 => Reading.Bad("open loop", QualityReasons.OpenCircuit),
        <= 3.6 => Reading.Bad("the transmitter signals a failure (3.6 mA or less)"),
        <= 3.8 => Reading.Uncertain(value, "at or below the bottom of its range", QualityReasons.AtRangeLimit),
        < 20.5 => value,
        < 21 => Reading.Uncertain(value, "at or above the top of its range", QualityReasons.AtRangeLimit),
        < 24 => Reading.Bad("the transmitter signals a failure (21 mA or more)"),
        _ => Reading.Bad("shorted loop", QualityReasons.WiringFault),
    };
}
