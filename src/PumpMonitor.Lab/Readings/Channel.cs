using PumpMonitor.Stations.Site;
using PumpMonitor.Stations.Text;
using PumpMonitor.Stations.Units;

namespace PumpMonitor.Lab.Readings;

/// <summary>One thing that is read at every point: a sensor, or what a person reads and types. Its numbers are in SI units.</summary>
/// <param name="Unit">The one that it is shown in, and that a bare number is taken in.</param>
/// <param name="About">What is read, for the set-up.</param>
public sealed record Channel(string Name, BenchUnit Unit, string About)
{
    public Accuracy? Accuracy { get; init; }

    /// <summary>Null unless it is a sensor's own value.</summary>
    public Sensor? Sensor { get; init; }

    public bool ReadsZeroAtRest { get; init; }

    /// <summary>It is set and not measured, as a valve's opening is, and so has no error.</summary>
    public bool IsSetting { get; init; }

    public bool IsAtmosphere { get; init; }

    public bool IsWired => Sensor?.Wiring is not null;

    /// <summary>What stands in for a missing reading. Nothing does for a flow or a differential: a result must not rest on a guess at those.</summary>
    public double? Fallback => Sensor?.Measurand is Measurand.Flow or Measurand.Differential ? null : Sensor?.Fallback;

    /// <summary>What a session calls its values' unit, so that they are never taken for another kind of reading.</summary>
    public string StoredUnit => Unit.SiSymbol + Reference switch { PressureReference.Gauge => "(g)", PressureReference.Absolute => "(a)", _ => "" };

    public string Heading => $"{Name} [{Unit.Symbol}]";

    public string AccuracyText => IsSetting ? "taken as exact" : Accuracy switch
    {
        null => "not given",
        { OfReading: > 0 and var part } => $"± {Digits.Plain(100 * part, 3)} % of the reading",
        { Fixed: var amount } => $"± {Digits.Plain(amount / Unit.Scale, 3)} {Unit.Symbol}",
    };

    private PressureReference? Reference =>
        Sensor?.Measurand switch { Measurand.GaugePressure => PressureReference.Gauge, Measurand.AbsolutePressure => PressureReference.Absolute, _ => null };

    private string Wanted => Sensor?.Measurand.Describe() ?? Unit.Description;

    /// <summary>The unit with this spelling, if it suits. The reason is whole sentences.</summary>
    public Result<BenchUnit> UnitNamed(string spelling)
    {
        BenchUnit? unit = Unit.SiSymbol == "m" && UnitTable.Find(spelling) is { } head && Sensor is not null
            ? BenchUnit.Of(UnitTable.AsHead(head))
            : BenchUnit.Find(spelling);
        if (unit is null)
        {
            return Result.None<BenchUnit>($"{Words.Quote(spelling)} is not a known unit. Write {Wanted}.");
        }

        bool suits = unit.SiSymbol == Unit.SiSymbol && (unit.Reference ?? Reference) == Reference;
        return suits ? unit : Result.None<BenchUnit>($"'{Name}' cannot be in {unit.Symbol}. Write {Wanted}.");
    }

    /// <summary>Reads "12.5", "12.5 kPa", or a stopwatch's "1:23.5". The reason is whole sentences.</summary>
    /// <param name="defaultUnit">The unit of a bare number.</param>
    /// <param name="mark">Null when nothing has settled it.</param>
    public Result<double> Parse(string text, BenchUnit defaultUnit, DecimalMark? mark = null)
    {
        text = text.Trim();
        if (Unit.SiSymbol == "s" && text.Contains(':'))
        {
            return OfStopwatch(text, mark);
        }

        bool isBare = NumberText.TryParse(text, mark ?? DecimalMark.Point, out _);
        int length = isBare ? text.Length : NumberText.LengthOfNumber(text);
        Result<double> number = NumberOf(length == 0 ? text : text[..length], mark);
        Result<BenchUnit> unit = length == text.Length ? defaultUnit : UnitNamed(text[length..].Trim());
        if (!number.HasValue)
        {
            return number;
        }

        if (!unit.HasValue)
        {
            return Result.None<double>(unit.Reason);
        }

        double si = unit.Value.ToSi(number.Value);
        return Math.Abs(si) > InputLimits.Magnitude ? Result.None<double>($"{Words.Quote(text)} is too large to be real.") : si;
    }

    /// <summary>A value in its unit, to as many digits as a person would set or read.</summary>
    public string Rounded(double value) => Digits.Plain(Unit.FromSi(value), IsSetting ? 3 : 5);

    /// <summary>Why a typed value must be a slip, in whole sentences; null when it may be true.</summary>
    public string? WhyImpossible(double value)
    {
        if (IsSetting && value < 0)
        {
            return "It cannot be negative.";
        }

        SensorRange? possible = IsAtmosphere ? StationSite.PossibleAtmosphere : Sensor?.Range;
        return possible is { } range && !range.Admits(value)
            ? $"That is far outside {Unit.Format(range.Min)} to {Unit.Format(range.Max)}. Check the number and its unit."
            : null;
    }

    private static Result<double> NumberOf(string text, DecimalMark? mark)
    {
        if (mark is null)
        {
            return Quantity.ParseNumber(text);
        }

        return NumberText.TryParse(text, mark.Value, out double number) ? number : Result.None<double>($"{Words.Quote(text)} is not a number.");
    }

    private static Result<double> OfStopwatch(string text, DecimalMark? mark)
    {
        double[] parts = [.. text.Split(':').Select(part => NumberOf(part, mark) is { HasValue: true } number ? number.Value : double.NaN)];
        return parts.Length <= 3 && parts[0] is >= 0 and < 1e4 && parts[1..].All(part => part is >= 0 and < 60) && parts[..^1].All(double.IsInteger)
            ? parts.Aggregate((sum, part) => (60 * sum) + part)
            : Result.None<double>($"{Words.Quote(text)} is not a time. Write seconds, or minutes and seconds as in 1:23.5.");
    }
}
