using PumpMonitor.Stations.Units;

namespace PumpMonitor.Stations.Sensors;

/// <summary>What a sensor measures.</summary>
public enum Measurand
{
    GaugePressure,
    AbsolutePressure,
    Differential,
    Temperature,
    Flow,
    Level,
    Power,
    Torque,
    Speed,
    Frequency,
    Percentage,
    Current,
    Contact,
}

public static class Measurands
{
    public static Dimension Dimension(this Measurand measurand) => measurand switch
    {
        Measurand.Temperature => Units.Dimension.Temperature,
        Measurand.Flow => Units.Dimension.Flow,
        Measurand.Level => Units.Dimension.Length,
        Measurand.Power => Units.Dimension.Power,
        Measurand.Torque => Units.Dimension.Torque,
        Measurand.Speed => Units.Dimension.RotationalSpeed,
        Measurand.Frequency => Units.Dimension.Frequency,
        Measurand.Percentage => Units.Dimension.Percentage,
        Measurand.Current => Units.Dimension.Current,
        Measurand.Contact => Units.Dimension.OnOff,
        _ => Units.Dimension.Pressure,
    };

    /// <summary>Null for a dimension that no sensor measures. A pressure with no reference is a differential.</summary>
    public static Measurand? Of(Dimension dimension, PressureReference? reference) => dimension == Units.Dimension.Pressure
        ? reference switch
        {
            PressureReference.Gauge => Measurand.GaugePressure,
            PressureReference.Absolute => Measurand.AbsolutePressure,
            _ => Measurand.Differential,
        }
        : Enum.GetValues<Measurand>().Select(measurand => (Measurand?)measurand).FirstOrDefault(measurand => measurand!.Value.Dimension() == dimension);

    /// <summary>Vacuum or absolute zero, for what has one.</summary>
    internal static double Min(this Measurand measurand) => measurand switch
    {
        Measurand.AbsolutePressure => 0,
        Measurand.GaugePressure => -Hydraulics.Atmosphere.Standard.Pascals,
        Measurand.Temperature => -273.15,
        _ => double.NegativeInfinity,
    };

    public static string Describe(this Measurand measurand) => measurand switch
    {
        Measurand.GaugePressure => "a gauge pressure (barg, kPag, psig)",
        Measurand.AbsolutePressure => "an absolute pressure (bara, kPaa, psia)",
        Measurand.Differential => "a differential (plain kPa, mbar, psi)",
        _ => UnitTable.Describe(measurand.Dimension()),
    };
}
