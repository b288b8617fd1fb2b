namespace PumpMonitor.Monitoring.Energy;

/// <summary>How far a motor and its drive may fall short of their efficiency at part load.</summary>
internal static class MotorLoss
{
    // The losses that stay whatever the load, such as the iron's, as a part of the full load.
    private const double FixedLoss = 0.06;

    /// <summary>What they may lose beyond their share at full load, as a part of the shaft power.</summary>
    /// <param name="load">The shaft power as a part of that at the pump's nominal flow and rated speed.</param>
    public static double ExtraPartAt(double load) => FixedLoss * ((1 / load) - 1);

    /// <summary>The same as a power, in the unit of the arguments. It is zero at full load and above.</summary>
    public static double ExtraPowerAt(double power, double fullLoad) => FixedLoss * Math.Max(0, fullLoad - power);
}
