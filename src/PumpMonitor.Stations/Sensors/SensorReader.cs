using PumpMonitor.Stations.Devices;
using PumpMonitor.Stations.Settings;
using PumpMonitor.Stations.Text;
using PumpMonitor.Stations.Units;

namespace PumpMonitor.Stations.Sensors;

/// <summary>Reads the entries of <c>sensors</c>.</summary>
/// <param name="devices">By name; null for a device that is itself wrong.</param>
/// <param name="implied">What a sensor must measure by the use it is put to: a barometer, a run contact.</param>
internal sealed class SensorReader(IReadOnlyDictionary<string, Device?> devices, IReadOnlyDictionary<string, Measurand> implied)
{
    private static readonly TimeSpan DefaultFrozenAfter = TimeSpan.FromMinutes(5);
    private static readonly string[] OfSpan = ["%FS", "%FSO", "%FSS", "%span", "%ofspan"];
    private static readonly string[] OfReading = ["%", "%rdg", "%reading", "%ofreading"];

    public Sensor? Read(string name, int index, Section section)
    {
        Setting? rangeSetting = section.Optional("range"), unitSetting = section.Optional("unit"), referenceSetting = section.Optional("reference");
        Setting? accuracy = section.Optional("accuracy"), fallback = section.Optional("fallback"), device = section.Optional("device");
        Setting? frozenAfter = device is null ? null : section.Optional("frozen_after");
        string? column = section.Optional("column")?.Text();
        (SensorRange Values, Unit Unit)? range = rangeSetting is null ? null : ReadRange(rangeSetting);
        Wiring? wiring = device is null ? null : ReadWiring(device, section, range?.Values);

        Unit? stated = unitSetting is null ? null : ReadUnit(unitSetting);
        Measurand? use = implied.TryGetValue(name, out Measurand found) ? found : null;
        Unit? unit = stated ?? range?.Unit ?? wiring?.Unit;
        if (unit is null && unitSetting is null && rangeSetting is null && (device is null || wiring is not null))
        {
            unit = use == Measurand.Contact ? UnitTable.Get("on/off") : null;
            _ = unit is null ? section.Required("unit", "m3/h") : null;
        }

        if (unit is null)
        {
            return null;
        }

        Unit[] units = [.. new[] { stated, range?.Unit, wiring?.Unit }.OfType<Unit>().Append(unit)];
        PressureReference? given = referenceSetting?.Choice(("gauge", PressureReference.Gauge), ("absolute", PressureReference.Absolute));
        PressureReference[] references = [.. units.Select(each => each.Reference).Append(given).OfType<PressureReference>().Distinct()];
        if (units.Any(each => each.Dimension != unit.Dimension) || references.Length > 1 || (given is not null && unit.Dimension != Dimension.Pressure))
        {
            section.Refuse($"The unit, range, reference and channel of '{name}' disagree about what it measures. Correct one of them.");
            return null;
        }

        PressureReference? reference = references.Length > 0 ? references[0] : use == Measurand.AbsolutePressure ? PressureReference.Absolute : null;
        Setting? unitPlace = unitSetting ?? rangeSetting;
        if (Measurands.Of(unit.Dimension, reference) is not { } measurand)
        {
            unitPlace?.Refuse(
                $"A sensor cannot measure in {unit}. It measures a pressure, temperature, flow, level, power, torque, speed, frequency, "
                + "percentage or current.");
            return null;
        }

        if (measurand == Measurand.AbsolutePressure && range?.Values.Min < 0)
        {
            rangeSetting!.Refuse("An absolute pressure is never negative. Is this a gauge transmitter, with its range in barg or psig?");
        }

        return new Sensor(name, index, measurand, unit, unitPlace?.Location ?? section.Location)
        {
            Range = range?.Values,
            Accuracy = accuracy is null || (rangeSetting is not null && range is null) ? null : ReadAccuracy(accuracy, unit, range?.Values),
            Fallback = fallback is null ? null : ReadFallback(fallback, measurand, reference, range?.Values),
            FrozenAfter = frozenAfter is null ? wiring is { IsNoisy: true } ? DefaultFrozenAfter : null
                : frozenAfter.Written == "never" ? null : frozenAfter.Duration("1 s", "7 d"),
            Column = column,
            Wiring = wiring,
        };
    }

    private static Unit? ReadUnit(Setting setting)
    {
        string? text = setting.Text();
        Unit? unit = UnitTable.Find(text);
        if (text is not null && unit is null)
        {
            string nearest = Words.Nearest(text, UnitTable.All.Select(known => known.Symbol)) is { } symbol
                ? $"Did you mean '{symbol}'?"
                : "Write one such as barg, kPa, m3/h, l/s, m or degC.";
            setting.Refuse($"{Words.Quote(text)} is not a known unit. {nearest}");
        }

        return unit;
    }

    private static (SensorRange, Unit)? ReadRange(Setting setting)
    {
        if (setting.Pair("[0 barg, 6 barg]") is not var (first, second) || (first.Quantity(), second.Quantity()) is not ({ } low, { } high))
        {
            return null;
        }

        if (low.Unit.Dimension != high.Unit.Dimension || low.Unit.Reference != high.Unit.Reference || low.Si == high.Si)
        {
            setting.Refuse("'range' needs two different values of the same kind, such as [0 barg, 6 barg].");
            return null;
        }

        return (new SensorRange(low.Si, high.Si), high.Unit);
    }

    private static Accuracy? ReadAccuracy(Setting setting, Unit unit, SensorRange? range)
    {
        if (setting.Text()?.TrimStart('±', '+', '/', '-', ' ') is not { } text)
        {
            return null;
        }

        int length = NumberText.LengthOfNumber(text);
        string suffix = text[length..].Replace(" ", "").Replace(".", "");
        bool ofSpan = OfSpan.Contains(suffix, StringComparer.OrdinalIgnoreCase), ofReading = OfReading.Contains(suffix, StringComparer.OrdinalIgnoreCase);
        if (ofSpan && range is null)
        {
            setting.Refuse("An accuracy in %FS needs the sensor's 'range'. Add it, or give the accuracy with a unit.");
            return null;
        }

        double number = Quantity.ParseNumber(text.AsSpan(0, length)) is { HasValue: true } parsed ? parsed.Value : double.NaN;
        Unit? own = UnitTable.Find(text.AsSpan(length));
        Accuracy accuracy = ofSpan ? new(number / 100 * range!.Value.Span, 0) : ofReading ? new(0, number / 100) : new(own?.DifferenceToSi(number) ?? 0, 0);
        bool isValid = ofSpan || ofReading
            ? number is >= 0 and <= 100
            : own?.Dimension == unit.Dimension && accuracy.Fixed is >= 0 and <= InputLimits.Magnitude;
        return setting.Require(accuracy, isValid, $"a part of the span (0.5 %FS), a part of the reading (1 %) or {UnitTable.Describe(unit.Dimension)}");
    }

    private static double? ReadFallback(Setting setting, Measurand measurand, PressureReference? reference, SensorRange? range)
    {
        if (measurand == Measurand.Contact)
        {
            return setting.Flag() is { } on ? (on ? 1 : 0) : null;
        }

        if (setting.Quantity(measurand.Dimension()) is not { } value
            || setting.Require(value.Si, (value.Unit.Reference ?? reference) == reference, measurand.Describe()) is not { } si)
        {
            return null;
        }

        // It stands in after the readings are screened, so nothing else would catch a wrong one.
        double min = measurand.Min();
        return si < min
            ? setting.Require(si, false, $"at least {value.Unit.Format(min)}")
            : setting.Require(si, range?.Admits(si) != false, "within the sensor's 'range'");
    }

    private Wiring? ReadWiring(Setting setting, Section sensor, SensorRange? range)
    {
        if (setting.Text() is { } name)
        {
            if (!devices.TryGetValue(name, out Device? device))
            {
                setting.Refuse(
                    $"There is no device {Words.Quote(name)}. {(devices.Count > 0 ? Words.Suggest(name, devices.Keys) : "Add it under 'devices'.")}");
            }
            else if (device is not null)
            {
                return device.ReadWiring(sensor, range);
            }
        }

        sensor.SkipUnknownKeys();
        return null;
    }
}
