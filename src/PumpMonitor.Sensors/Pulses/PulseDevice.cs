using PumpMonitor.Sensors.Gpio;
using PumpMonitor.Stations.Units;

namespace PumpMonitor.Sensors.Pulses;

/// <summary>A flow meter that gives a pulse for each fixed volume.</summary>
/// <param name="VolumePerPulse">Cubic metres.</param>
/// <param name="ZeroAfter">With no pulse for this long there is no flow.</param>
/// <param name="MaxHertz">At the top of the meter's range.</param>
public sealed record PulseWiring(Device Device, double VolumePerPulse, TimeSpan ZeroAfter, double MaxHertz) : Wiring(Device, "pulses")
{
    public override Unit Unit => UnitTable.Get("m3/h");

    public override bool CountsVolume => true;
}

/// <summary>A GPIO line that counts a flow meter's pulses.</summary>
public sealed record PulseDevice(string Name, GpioConnection Gpio, GpioInputMode Mode) : InputDevice(Name, Gpio)
{
    // Each pulse is an interrupt, and two that come before the first is served count as one.
    private const double MaxHertz = 5000;

    // The kernel debounces on its timer, which may tick only 100 times a second.
    private const double KernelTick = 0.01;

    // By default a meter reads zero under 0.1 l/s, and never sooner than after 10 s.
    private const double DefaultCutoff = 1e-4, MinDefaultZeroAfter = 10;

    public static IReadOnlyList<Chip> Chips { get; } = [new("pulse_input", Read)];

    public override Wiring? ReadWiring(Section sensor, SensorRange? range)
    {
        sensor.Required("range", "[0 l/min, 30 l/min]");
        Setting? perPulse = sensor.Optional("litres_per_pulse");
        Setting? perLitre = perPulse is null ? sensor.Required("pulses_per_litre", "450") : sensor.Optional("pulses_per_litre");
        if (perPulse is not null)
        {
            perLitre?.RefuseKey("'pulses_per_litre' and 'litres_per_pulse' say the same thing. Keep one of them.");
        }

        double? volume = (perPulse is null ? 1 / perLitre?.Number(1e-4, 1e6) : perPulse.Number(1e-6, 1e4)) / 1000;
        TimeSpan? zeroAfter = sensor.Optional("zero_after")?.Duration("0.1 s", "48 h");
        if (range is { Max: <= 0 })
        {
            sensor.Refuse("The 'range' of a pulse meter must reach above zero, such as [0 l/min, 30 l/min].");
        }

        return volume is not { } each || range is not { Max: > 0 and var max } ? null
            : new PulseWiring(this, each, zeroAfter ?? TimeSpan.FromSeconds(Math.Max(MinDefaultZeroAfter, each / DefaultCutoff)), max / each);
    }

    public override TimeSpan ReadTime(IReadOnlyList<Sensor> sensors, TimeSpan period) => TimeSpan.FromMilliseconds(0.2);

    public override IEnumerable<string> Mistakes(Station station) => Gpio.Clashes(Name, station).Concat(station.SensorsOn(this).SelectMany(Mistakes));

    public override IDriver Open(DriverContext context) =>
        new PulseDriver(context.Hardware.OpenGpioInput(Gpio, Mode), (PulseWiring)context.Sensors[0].Wiring!, context.Hardware.Time);

    // No default suits both: a reed contact counts several times over without it, and a fast meter loses pulses with it.
    private static PulseDevice? Read(string name, Section section) =>
        (GpioConnection.Read(section), GpioInputMode.ReadPull(section), section.Required("debounce", "0 ms")?.Duration("0 ms", "1 s"))
            is ({ } gpio, { } pull, { } debounce) ? new(name, gpio, new GpioInputMode(pull, debounce, ReportsBothEdges: false)) : null;

    private IEnumerable<string> Mistakes(Sensor sensor)
    {
        PulseWiring wiring = (PulseWiring)sensor.Wiring!;
        string atTop = $"At the top of its range '{sensor.Name}' gives {wiring.MaxHertz:0.####} pulses a second";
        if (wiring.MaxHertz > MaxHertz)
        {
            yield return $"{atTop}, and more than {MaxHertz} may not all be counted. Set the meter to a larger volume per pulse.";
        }
        else if (Mode.Debounce > TimeSpan.Zero && 2 * (Mode.Debounce.TotalSeconds + KernelTick) * wiring.MaxHertz > 1)
        {
            yield return $"{atTop}, and the 'debounce' of '{Name}' would swallow some. Shorten it; an electronic output takes 0 ms.";
        }

        if (wiring.ZeroAfter.TotalSeconds * wiring.MaxHertz < 4)
        {
            yield return $"{atTop}, so it would read zero between the pulses of an ordinary flow. Lengthen 'zero_after'.";
        }
    }
}
