using PumpMonitor.Hydraulics;
using PumpMonitor.Stations.Pipes;
using PumpMonitor.Stations.Sensors;
using PumpMonitor.Stations.Tanks;
using PumpMonitor.Stations.Units;
using PumpMonitor.Stations.Wells;

namespace PumpMonitor.Stations.Pumps;

/// <summary>A pump of the station. Whatever the file leaves out is null. Heights and levels share one datum.</summary>
public sealed record StationPump(string Name)
{
    public Measured? Flow { get; init; }

    public Measured? Speed { get; init; }

    /// <summary>The speed of the curve, in the same kind of unit as <see cref="Speed"/>; 1 when that is a percentage.</summary>
    public double? RatedSpeed { get; init; }

    /// <summary>Revolutions per second at the curve's speed, when that is given in rpm.</summary>
    public double? RatedRevolutions { get; init; }

    public Measured? ShaftPower { get; init; }

    public Measured? Torque { get; init; }

    public Measured? ElectricalPower { get; init; }

    /// <summary>Shaft power over electrical power, the drive's losses included.</summary>
    public double? MotorEfficiency { get; init; }

    public Measured? Current { get; init; }

    /// <summary>A contact, or a constant.</summary>
    public Measured? Running { get; init; }

    /// <summary>The current or the electrical power above which it runs, where the file states one.</summary>
    public Quantity? RunningAbove { get; init; }

    public TimeSpan PrimingTime { get; init; }

    public double? MinimumFlow { get; init; }

    /// <summary>The height of its NPSH plane.</summary>
    public double Elevation { get; init; }

    public Gauge? Suction { get; init; }

    public Gauge? Discharge { get; init; }

    /// <summary>A sensor across it.</summary>
    public Measured? Differential { get; init; }

    /// <summary>Whether instruments at the pump tell its head, which levels and pipes only imply.</summary>
    public bool IsHeadMeasured => Discharge is not null || Differential is not null;

    public Surface? Source { get; init; }

    public Surface? Destination { get; init; }

    /// <summary>Whether demand along its main varies. It then has no <see cref="Destination"/>.</summary>
    public bool FeedsNetwork { get; init; }

    public Nameplate? Nameplate { get; init; }

    public PumpCurve? Curve { get; init; }

    public bool IsCurveFromNameplate { get; init; }

    /// <summary>How far the real pump's head and power may lie from its curve's, as a fraction.</summary>
    public double CurveTolerance { get; init; } = CurveReader.Tolerance.DefaultValue;

    /// <summary>The curve as the file's <c>curve</c> gives it, before its <c>flow_factor</c>.</summary>
    public PumpCurve? StatedCurve { get; init; }

    public static double DefaultCurveTolerance => CurveReader.Tolerance.DefaultValue;

    public IEnumerable<StationPipe> Pipes => (Source?.Pipes ?? []).Concat(Destination?.Pipes ?? []);
}

/// <summary>A pressure measured beside a pump.</summary>
/// <param name="Diameter">The bore at the tapping.</param>
/// <param name="Height">Of the transducer.</param>
public sealed record Gauge(Measured Pressure, double Diameter, double Height);

/// <summary>A free surface that a pump draws on or delivers to, and the pipes between them.</summary>
public sealed record Surface(Measured Level, Measured Pressure, IReadOnlyList<StationPipe> Pipes)
{
    /// <summary>Of a wet well, for the flow by drawdown.</summary>
    public double? Area { get; init; }

    /// <summary>For a source: the well whose level this is.</summary>
    public StationWell? Well { get; init; }

    /// <summary>For a destination: the tank whose pressure this is.</summary>
    public StationTank? Tank { get; init; }

    /// <summary>For a source: whether its water boils at its pressure.</summary>
    public bool IsSaturated { get; init; }

    /// <summary>How far a level that the file gives as a constant really moves, either way.</summary>
    public double Swing { get; init; }
}
