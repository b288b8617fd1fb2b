using PumpMonitor.Calc.Flags;
using PumpMonitor.Calc.Results;
using PumpMonitor.Hydraulics;
using PumpMonitor.Stations.Text;
using PumpMonitor.Stations.Units;

namespace PumpMonitor.Calc.Fluids;

/// <summary>Gravity and the atmosphere, and the line pressures that count from it.</summary>
internal static class Site
{
    public static readonly Flag GravityFlag = Flag.Amount(
        "--gravity", "Gravity", Measure.Acceleration, "9.81m/s2", ("1 m/s2", "30 m/s2"), $"Default {Hydraulics.Gravity.Standard} m/s2.");

    private const string UsesOfAtmosphere = "a pressure that counts from the atmosphere";

    private static readonly Flag AtmosphereFlag = Flag.Amount(
        "--atmosphere", "Atmosphere", Measure.Absolute, "990hPa", ("20 kPa", "200 kPa"), "The barometer on site. Default 101.325 kPa.") with
    {
        OnlyFor = UsesOfAtmosphere,
    };

    private static readonly Flag Altitude = Flag.Amount(
        "--altitude", "Altitude", Measure.Length, "1500m", ("-2000 m", "11000 m"), "Height above sea level, in place of --atmosphere.") with
    {
        OnlyFor = UsesOfAtmosphere,
    };

    public static IReadOnlyList<Flag> AtmosphereFlags { get; } = [AtmosphereFlag, Altitude];

    public static Flag LinePressureFlag(string name, string label, string example, string help) =>
        Flag.Amount(name, label, Measure.Absolute, example, ("1 Pa(a)", "2000 bara"), help);

    public static double Gravity(CalculationResult result) => result.Inputs.Amount(GravityFlag, $"{Hydraulics.Gravity.Standard} m/s2");

    public static AbsolutePressure Atmosphere(CalculationResult result)
    {
        if (result.Inputs.AtMostOne(AtmosphereFlag, Altitude) != Altitude)
        {
            return new(result.Inputs.Amount(AtmosphereFlag, $"{Hydraulics.Atmosphere.Standard.Pascals} Pa"));
        }

        AbsolutePressure standard = Altitude.Require(Hydraulics.Atmosphere.AtAltitude(result.Inputs.Amount(Altitude)), "Give --atmosphere instead.");
        result.AddStep("atmosphere", "Atmosphere", Measure.Absolute, standard.Pascals, "standard, at that altitude");
        return standard;
    }

    /// <summary>A pressure that must say whether it is gauge or absolute.</summary>
    public static AbsolutePressure LinePressure(CalculationResult result, Flag flag, string? fallback = null)
    {
        string text = result.Inputs.Text(flag, fallback);
        Quantity typed = flag.ParseQuantity(text, Dimension.Pressure);
        double pascals = typed.Unit.Reference switch
        {
            PressureReference.Absolute => typed.Si,
            PressureReference.Gauge => flag.Require(new GaugePressure(typed.Si).ToAbsolute(Atmosphere(result)), "Check its sign and unit.").Pascals,
            _ => throw flag.Refusal(
                $"{Words.Quote(text)} does not say whether it is gauge or absolute. "
                + $"Write the unit as '{UnitTable.Get($"{typed.Unit}gauge")}' or '{UnitTable.Get($"{typed.Unit}abs")}'."),
        };
        return new(result.Inputs.Record(flag, flag.InRange(pascals, text), typed));
    }
}
