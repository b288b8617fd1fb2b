using PumpMonitor.Calc.Flags;
using PumpMonitor.Calc.Pipes;
using PumpMonitor.Calc.Results;

namespace PumpMonitor.Calc.Meters;

/// <summary>The flags that flow meters share.</summary>
internal static class MeterFlags
{
    public static readonly Flag Differential = Flag.Amount(
        "--differential", "Differential", Measure.Differential, "25kPa", ("0.001 Pa", "1000 bar"), "The higher pressure less the lower.");

    public static readonly Flag PipeDiameter = PipeFlags.Diameter with { Name = "--pipe-diameter", Label = "Pipe diameter" };
}
