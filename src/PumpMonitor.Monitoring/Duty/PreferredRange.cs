namespace PumpMonitor.Monitoring.Duty;

/// <summary>The preferred operating region, as parts of the best-efficiency flow. It is common practice, and no maker's figure.</summary>
public static class PreferredRange
{
    public const double Min = 0.7;
    public const double Max = 1.2;
}
