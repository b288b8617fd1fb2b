using PumpMonitor.Engine.Frames;
using PumpMonitor.Engine.Values;
using PumpMonitor.Lab.Readings;
using PumpMonitor.Lab.Setup;

namespace PumpMonitor.Lab.Analysis;

/// <summary>What the engine makes of one point, in SI units. It notes the first reason why the point cannot be used, and every doubt.</summary>
internal sealed class Readout
{
    private readonly List<string> remarks = [];

    public required Fluid Fluid { get; init; }

    public required double Gravity { get; init; }

    /// <summary>Pascals.</summary>
    public required double Atmosphere { get; init; }

    /// <summary>NaN in an experiment that needs none.</summary>
    public double Flow { get; set; } = double.NaN;

    public string? Failure { get; private set; }

    public IReadOnlyList<string> Remarks => remarks;

    public required IReadOnlyDictionary<string, double> Channels { get; init; }

    public required Func<Size, double> Sizes { get; init; }

    /// <summary>By the name of each instrument.</summary>
    public Dictionary<string, double> Sensors { get; } = [];

    public Frame? Frame { get; set; }

    /// <summary>The flow meter's own error, in m³/s.</summary>
    public double MeterHalfWidth { get; set; }

    public double this[Channel channel] => Channels[channel.Name];

    public double this[Size size] => Sizes(size);

    public double this[Measured measured] => measured.Name is null ? measured.Constant : Sensors[measured.Name];

    /// <summary>NaN, and a <see cref="Failure"/>, when the engine has no value.</summary>
    public double this[string part, ValueDefinition key]
    {
        get
        {
            Reading reading = Frame![part, key]!.Value;
            Require(reading.IsUsable, reading.Reason!);
            UncertainIf(reading.Status == Status.Uncertain, reading.Reason!);
            return reading.Value / key.PerSi;
        }
    }

    /// <summary>Whether this holds, and nothing has failed before.</summary>
    public bool Require(bool condition, string otherwise)
    {
        Failure ??= condition ? null : otherwise;
        return Failure is null;
    }

    public void UncertainIf(bool condition, string remark)
    {
        if (condition && !remarks.Contains(remark))
        {
            remarks.Add(remark);
        }
    }
}
