using PumpMonitor.Sensors.Buses;

namespace PumpMonitor.Sensors.Analog;

/// <summary>A converter with numbered inputs. Signals, scaling and loop faults are the same for all of them.</summary>
public abstract record AdcDevice(string Name, IConnection Connection, int Inputs) : InputDevice(Name, Connection)
{
    private const double PiSupply = 3.3;

    /// <summary>The converter's own supply. An input above it damages the chip.</summary>
    public double SupplyVolts { get; init; } = PiSupply;

    /// <summary>The most that it can measure, in volts at its input.</summary>
    public abstract double FullScale { get; }

    /// <summary>Ohms, for a loop receiver that has its own shunt.</summary>
    protected virtual double? FixedShunt => null;

    /// <summary>The volts of one step, at the coarsest, in the range that holds this voltage.</summary>
    public abstract double StepAt(double maxVolts);

    public override Wiring? ReadWiring(Section sensor, SensorRange? range)
    {
        int? input = Inputs == 1 && sensor.Optional("channel") is null ? 0 : sensor.Required("channel", "0")?.WholeNumber(0, Inputs - 1);
        AnalogSignal? signal = AnalogSignal.Read(sensor, range, FixedShunt);
        SupplyInput? supply = signal is not { IsCurrent: true } && sensor.Optional("supply")?.Section() is { } section ? ReadSupply(section) : null;
        return input is null || signal is null ? null : new AnalogWiring(this, input.Value, signal, supply);
    }

    public override IEnumerable<string> Mistakes(Station station) => AnalogMistakes.Of(this, station.SensorsOn(this));

    public sealed override TimeSpan ReadTime(IReadOnlyList<Sensor> sensors, TimeSpan period) =>
        Conversions(sensors) * ConversionTime(period / Conversions(sensors));

    public sealed override IDriver Open(DriverContext context) => new AnalogDriver(
        OpenAdc(context.Hardware, context.Period / Conversions(context.Sensors)), [.. context.Sensors.Select(sensor => (AnalogWiring)sensor.Wiring!)]);

    protected static double? ReadSupplyVolts(Section device) => device.Optional("supply_voltage") is { } setting ? setting.Amount("2 V", "5.5 V") : PiSupply;

    /// <param name="timeEach">The sampling period, shared among the conversions that it must hold.</param>
    protected abstract IAdc OpenAdc(IHardware hardware, TimeSpan timeEach);

    /// <summary>How long one conversion takes, bus traffic included.</summary>
    protected abstract TimeSpan ConversionTime(TimeSpan timeEach);

    private static int Conversions(IReadOnlyList<Sensor> sensors) =>
        Math.Max(1, sensors.Sum(sensor => sensor.Wiring is AnalogWiring { Supply: not null } ? 2 : 1));

    private SupplyInput? ReadSupply(Section section)
    {
        int? input = section.Required("channel", "3")?.WholeNumber(0, Inputs - 1);
        double? nominal = section.Required("nominal", "5 V")?.Amount("1 V", "60 V"), divider = AnalogSignal.ReadDivider(section);
        return input is null || nominal is null || divider is null ? null : new SupplyInput(input.Value, nominal.Value, divider.Value);
    }
}
