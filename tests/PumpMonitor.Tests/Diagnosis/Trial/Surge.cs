using PumpMonitor.Simulation.Plant;

namespace PumpMonitor.Tests.Diagnosis.Trial;

/// <summary>A control that swings between a faulty and a sound value, so that flow, head and power pulse with it.</summary>
internal sealed record Surge(Control Control, double Faulty, double Sound, int Period, int FaultySeconds)
{
    /// <summary>With a period of 3 to 12 s. It is faulty for at least half of that, and lets up for at least a second.</summary>
    public static Surge Draw(Dice dice, Control control, double faulty, double sound)
    {
        int period = (int)dice.Between(3, 13);
        return new Surge(control, faulty, sound, period, (int)Math.Ceiling(dice.Between(period / 2.0, period - 1)));
    }

    public double ValueAt(double second) => second % Period < FaultySeconds ? Faulty : Sound;
}
